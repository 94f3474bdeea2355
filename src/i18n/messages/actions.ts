export default {
  unknown: {
    en: 'There is no such action',
    de: 'Diese Aktion gibt es nicht',
    fr: 'Cette action n’existe pas',
    es: 'Esa acción no existe',
  },
  refused: {
    en: 'You may not use “{title}”',
    de: 'Sie dürfen „{title}“ nicht ausführen',
    fr: 'Vous ne pouvez pas utiliser « {title} »',
    es: 'No puede usar «{title}»',
  },
  impossible: {
    en: 'This is not possible for {what} now',
    de: 'Das ist für {what} gerade nicht möglich',
    fr: 'Ce n’est pas possible pour {what} en ce moment',
    es: 'Esto no es posible ahora para {what}',
  },
  leftOut: {
    en: 'is left out, as this is not possible for it now',
    de: 'wird ausgelassen, da dies gerade nicht möglich ist',
    fr: 'reste de côté, car ce n’est pas possible en ce moment',
    es: 'se omite porque ahora no es posible',
  },
  sure: {
    en: 'Are you sure?',
    de: 'Sind Sie sicher?',
    fr: 'Voulez-vous continuer ?',
    es: '¿Desea continuar?',
  },
  done: {
    en: '{title}: done.',
    de: '{title}: erledigt.',
    fr: '{title} : terminé.',
    es: '{title}: hecho.',
  },
  doneFor: {
    en: '{title}: done for {what}.',
    de: '{title}: erledigt für {what}.',
    fr: '{title} : terminé pour {what}.',
    es: '{title}: hecho para {what}.',
  },
  nothingChanged: {
    en: 'Nothing was changed. {what}: {reason}',
    de: 'Es wurde nichts geändert. {what}: {reason}',
    fr: 'Rien n’a été modifié. {what} : {reason}',
    es: 'No se cambió nada. {what}: {reason}',
  },
}
