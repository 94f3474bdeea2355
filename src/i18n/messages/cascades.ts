export default {
  restrict: {
    en: 'Delete or move these first',
    de: 'Zuerst zu löschen oder zu verschieben',
    fr: 'À supprimer ou à déplacer d’abord',
    es: 'Elimine o mueva esto primero',
  },
  delete: {
    en: 'This also deletes',
    de: 'Ebenfalls gelöscht wird Folgendes',
    fr: 'Cela supprime aussi',
    es: 'Esto también elimina',
  },
  detach: {
    en: 'These are kept, but lose their link',
    de: 'Folgendes bleibt erhalten, verliert aber die Verknüpfung',
    fr: 'Éléments conservés, mais détachés',
    es: 'Se conserva, pero sin vínculo',
  },
  rows: {
    en: '{count, plural, one {# row} other {# rows}} in {table}',
    de: '{count, plural, one {# Zeile} other {# Zeilen}} in {table}',
    fr: '{count, plural, one {# ligne} other {# lignes}} dans {table}',
    es: '{count, plural, one {# fila} other {# filas}} en {table}',
  },
  links: {
    en: '{count, plural, one {# link} other {# links}} to {plural}',
    de: '{count, plural, one {# Verknüpfung} other {# Verknüpfungen}} ({plural})',
    fr: '{count, plural, one {# lien} other {# liens}} ({plural})',
    es: '{count, plural, one {# vínculo} other {# vínculos}} con {plural}',
  },
  incomplete: {
    en: 'There is too much to count. At least these are affected, and there may be others.',
    de: 'Es ist zu viel, um alles zu zählen. Mindestens diese sind betroffen, möglicherweise weitere.',
    fr: 'Il y en a trop pour tout compter. Ces éléments au moins sont concernés, et peut-être d’autres.',
    es: 'Hay demasiado para contarlo todo. Afecta al menos a esto, y puede que a más.',
  },
  unknown: {
    en: 'What else this deletes or changes could not be worked out.',
    de: 'Was dadurch außerdem gelöscht oder geändert wird, ließ sich nicht ermitteln.',
    fr: 'Impossible de déterminer ce que cela supprime ou modifie d’autre.',
    es: 'No se pudo determinar qué más se eliminará o cambiará.',
  },
  unseen: {
    en: 'Linked records that you cannot see, if there are any, are affected too.',
    de: 'Falls es verknüpfte Einträge gibt, die Sie nicht sehen können, sind auch diese betroffen.',
    fr: 'S’il existe des éléments liés que vous ne pouvez pas voir, ils sont aussi concernés.',
    es: 'Si hay registros vinculados que usted no puede ver, también se verán afectados.',
  },
}
