export default {
  ambiguous: {
    en: 'More than one {model} has this key, since their times differ by less than a millisecond',
    de: 'Mehrere Einträge haben diesen Schlüssel, da ihre Zeiten weniger als eine Millisekunde auseinanderliegen',
    fr: 'Plusieurs éléments ont cette clé, car leurs heures diffèrent de moins d’une milliseconde',
    es: 'Varios registros tienen esta clave, ya que sus horas difieren en menos de un milisegundo',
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
