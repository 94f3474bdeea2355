export default {
  title: { en: 'Search', de: 'Suche', fr: 'Recherche', es: 'Búsqueda' },
  submit: { en: 'Search', de: 'Suchen', fr: 'Rechercher', es: 'Buscar' },
  everything: {
    en: 'Find anything',
    de: 'Alles durchsuchen',
    fr: 'Tout rechercher',
    es: 'Buscar en todo',
  },
  onlyResources: {
    en: 'Find a resource',
    de: 'Bereich finden',
    fr: 'Trouver une ressource',
    es: 'Buscar un recurso',
  },
  resources: { en: 'Resources', de: 'Bereiche', fr: 'Ressources', es: 'Recursos' },
  showAll: { en: 'Show all', de: 'Alle anzeigen', fr: 'Tout afficher', es: 'Mostrar todo' },
  nothing: {
    en: 'Nothing was found for “{text}”.',
    de: 'Zu „{text}“ wurde nichts gefunden.',
    fr: 'Aucun résultat pour « {text} ».',
    es: 'No se encontró nada para «{text}».',
  },
  nothingYet: {
    en: 'Nothing was found for “{text}” so far.',
    de: 'Zu „{text}“ wurde bisher nichts gefunden.',
    fr: 'Aucun résultat pour « {text} » pour l’instant.',
    es: 'Por ahora no se encontró nada para «{text}».',
  },
  found: {
    en: '{count, plural, one {# result} other {# results}}',
    de: '{count, number} Treffer',
    fr: '{count, plural, one {# résultat} other {# résultats}}',
    es: '{count, plural, one {# resultado} other {# resultados}}',
  },
  rest: {
    en: '{count, plural, one {Search the last resource} other {Search the other # resources}}',
    de: '{count, plural, one {Den letzten Bereich durchsuchen} other {Die übrigen # Bereiche durchsuchen}}',
    fr: '{count, plural, one {Chercher dans la dernière ressource} other {Chercher dans les # autres ressources}}',
    es: '{count, plural, one {Buscar en el último recurso} other {Buscar en los otros # recursos}}',
  },
  failed: {
    en: 'Could not be searched: {titles}',
    de: 'Konnte nicht durchsucht werden: {titles}',
    fr: 'Recherche impossible dans : {titles}',
    es: 'No se pudo buscar en: {titles}',
  },
}
