export default {
  title: { en: 'History', de: 'Verlauf', fr: 'Historique', es: 'Historial' },
  empty: {
    en: 'No changes have been recorded',
    de: 'Es wurden keine Änderungen aufgezeichnet',
    fr: 'Aucune modification n’a été enregistrée',
    es: 'No se ha registrado ningún cambio',
  },
  pages: {
    en: 'Pages of history',
    de: 'Seiten des Verlaufs',
    fr: 'Pages de l’historique',
    es: 'Páginas del historial',
  },
  create: { en: 'Created', de: 'Angelegt', fr: 'Création', es: 'Creación' },
  update: { en: 'Changed', de: 'Geändert', fr: 'Modification', es: 'Modificación' },
  delete: { en: 'Deleted', de: 'Gelöscht', fr: 'Suppression', es: 'Eliminación' },
  restore: { en: 'Restored', de: 'Wiederhergestellt', fr: 'Restauration', es: 'Restauración' },
  by: { en: 'by {actor}', de: 'von {actor}', fr: 'par {actor}', es: 'por {actor}' },
  user: {
    en: 'user #{id}',
    de: 'Konto Nr. {id}',
    fr: 'le compte n° {id}',
    es: 'la cuenta n.º {id}',
  },
  through: {
    en: 'through the app {app}',
    de: 'über die App {app}',
    fr: 'via l’application {app}',
    es: 'mediante la aplicación {app}',
  },
}
