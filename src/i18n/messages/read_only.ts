export default {
  refused: {
    en: '{model} is read-only',
    de: '{model} ist schreibgeschützt',
    fr: '{model} est en lecture seule',
    es: '{model} es de solo lectura',
  },
  denied: {
    en: 'The database does not allow this to the app’s role',
    de: 'Die Datenbank erlaubt das der Rolle der App nicht',
    fr: 'La base de données ne le permet pas au rôle de l’application',
    es: 'La base de datos no se lo permite al rol de la aplicación',
  },
  unpopulated: {
    en: 'A materialized view has not been refreshed yet',
    de: 'Eine materialisierte Sicht wurde noch nicht aktualisiert',
    fr: 'Une vue matérialisée n’a pas encore été actualisée',
    es: 'Una vista materializada aún no se ha actualizado',
  },
  noKey: {
    en: '{model} has no key, so its records can only be listed',
    de: '{model} hat keinen Schlüssel, daher lassen sich die Einträge nur auflisten',
    fr: '{model} n’a pas de clé : ses éléments peuvent seulement être listés',
    es: '{model} no tiene clave, así que sus registros solo se pueden listar',
  },
}
