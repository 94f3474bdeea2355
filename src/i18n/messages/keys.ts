export default {
  ambiguous: {
    en: 'More than one {model} has this key, since their times differ by less than a millisecond',
    de: 'Mehrere Einträge haben diesen Schlüssel, da ihre Zeiten weniger als eine Millisekunde auseinanderliegen',
    fr: 'Plusieurs éléments ont cette clé, car leurs heures diffèrent de moins d’une milliseconde',
    es: 'Varios registros tienen esta clave, ya que sus horas difieren en menos de un milisegundo',
  },
  notUnique: {
    en: 'More than one {model} has this key. Mark each column of the primary key with isPrimary',
    de: 'Mehrere Einträge haben diesen Schlüssel. Markieren Sie jede Spalte des Primärschlüssels mit isPrimary',
    fr: 'Plusieurs éléments ont cette clé. Marquez chaque colonne de la clé primaire avec isPrimary',
    es: 'Varios registros tienen esta clave. Marque cada columna de la clave primaria con isPrimary',
  },
  unknownChoice: {
    en: '{label} must be one of the choices',
    de: '{label} muss eine der Auswahlmöglichkeiten sein',
    fr: '{label} doit être l’un des choix proposés',
    es: '{label} debe ser una de las opciones',
  },
  mismatch: {
    en: '{label} does not match {fields}',
    de: '{label} passt nicht zu {fields}',
    fr: '{label} ne correspond pas à {fields}',
    es: '{label} no coincide con {fields}',
  },
}
