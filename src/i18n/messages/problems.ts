/** What a write says after a field's name. */
export default {
  taken: {
    en: 'is already taken',
    de: 'ist bereits vergeben',
    fr: 'existe déjà',
    es: 'ya está en uso',
  },
  takenSince: {
    en: 'has been taken by another {model} since this one was deleted',
    de: 'wurde seit dem Löschen anderweitig vergeben',
    fr: 'sert à un autre élément depuis cette suppression',
    es: 'se asignó a otro registro después de eliminar este',
  },
  heldByDeleted: {
    en: 'is held by a deleted {model}. Restore or purge that one, or use another value',
    de: 'gehört zu einem gelöschten Eintrag. Stellen Sie diesen wieder her, löschen Sie ihn endgültig oder wählen Sie einen anderen Wert',
    fr: 'appartient à un élément supprimé. Restaurez-le, supprimez-le définitivement ou choisissez une autre valeur',
    es: 'pertenece a un registro eliminado. Restáurelo, elimínelo definitivamente o use otro valor',
  },
  immutable: {
    en: 'cannot be changed',
    de: 'kann nicht geändert werden',
    fr: 'n’est pas modifiable',
    es: 'no se puede cambiar',
  },
  noTarget: {
    en: 'must refer to an existing {model}',
    de: 'muss auf einen vorhandenen Eintrag verweisen ({model})',
    fr: 'doit désigner un élément existant ({model})',
    es: 'debe referirse a un registro existente ({model})',
  },
  constraint: {
    en: 'breaks a constraint of the database',
    de: 'verletzt eine Regel der Datenbank',
    fr: 'enfreint une contrainte de la base de données',
    es: 'incumple una restricción de la base de datos',
  },
  range: {
    en: 'is too long or out of range for the database',
    de: 'ist für die Datenbank zu lang oder zu groß',
    fr: 'dépasse ce que la base de données peut stocker',
    es: 'excede lo que admite la base de datos',
  },
  digits: {
    en: 'has more digits than the database keeps',
    de: 'hat mehr Stellen, als die Datenbank speichert',
    fr: 'a plus de chiffres que la base de données n’en conserve',
    es: 'tiene más cifras de las que guarda la base de datos',
  },
  twice: {
    en: 'is given twice',
    de: 'ist doppelt angegeben',
    fr: 'figure deux fois',
    es: 'aparece dos veces',
  },
  conditions: {
    en: 'does not meet the conditions of {relation}',
    de: 'erfüllt nicht die Bedingungen von {relation}',
    fr: 'ne remplit pas les conditions de {relation}',
    es: 'no cumple las condiciones de {relation}',
  },
  json: {
    en: 'must not hold {what}',
    de: 'enthält etwas, das sich nicht unverändert speichern lässt, etwa eine zu große Zahl',
    fr: 'contient une valeur impossible à enregistrer telle quelle, comme un nombre trop grand',
    es: 'contiene algo que no se puede guardar sin cambios, como un número demasiado grande',
  },
  upload: {
    en: 'must be what an upload to _files gave you in the last 12 hours',
    de: 'muss in den letzten 12 Stunden hochgeladen worden sein',
    fr: 'doit provenir d’un envoi des 12 dernières heures',
    es: 'debe proceder de una subida de las últimas 12 horas',
  },
  uploadUsed: {
    en: 'has been used already, or has expired. Upload it again',
    de: 'wurde schon verwendet oder ist abgelaufen. Laden Sie die Datei erneut hoch',
    fr: 'a déjà servi ou a expiré. Envoyez le fichier de nouveau',
    es: 'ya se usó o caducó. Suba el archivo de nuevo',
  },
  fileName: {
    en: 'needs a name of 1 to {max} characters, without NUL',
    de: 'braucht einen Namen mit 1 bis {max} Zeichen',
    fr: 'doit avoir un nom de 1 à {max} caractères',
    es: 'necesita un nombre de 1 a {max} caracteres',
  },
  fileSize: {
    en: 'must be at most {max, number} bytes',
    de: 'darf höchstens {max, number} Byte groß sein',
    fr: 'ne doit pas dépasser {max, number} octets',
    es: 'no debe superar {max, number} bytes',
  },
  fileContent: {
    en: 'must be {types}, but its content is {type}',
    de: 'muss {types} sein, enthält aber {type}',
    fr: 'doit être {types}, mais son contenu est {type}',
    es: 'debe ser {types}, pero su contenido es {type}',
  },
}
