/** What is wrong with a list's search, filter, order or size, and the limits that a page can reach. */
export default {
  filterLength: {
    en: 'The filter is longer than {max} characters',
    de: 'Suche und Filter sind zusammen länger als {max, number} Zeichen',
    fr: 'La recherche et les filtres dépassent {max, number} caractères',
    es: 'La búsqueda y los filtros superan los {max, number} caracteres',
  },
  filterDepth: {
    en: 'The filter is nested more than {max} levels deep',
    de: 'Der Filter ist tiefer als {max, number} Ebenen verschachtelt',
    fr: 'Le filtre a plus de {max, number} niveaux d’imbrication',
    es: 'El filtro tiene más de {max, number} niveles de anidación',
  },
  filterValues: {
    en: 'The filter compares more than {max} values, as each word is looked for in each text field. Use fewer terms',
    de: 'Der Filter vergleicht mehr als {max, number} Werte, da jedes Wort in jedem Textfeld gesucht wird. Verwenden Sie weniger Wörter',
    fr: 'Le filtre compare plus de {max, number} valeurs, car chaque mot est cherché dans chaque champ de texte. Utilisez moins de mots',
    es: 'El filtro compara más de {max, number} valores, porque cada palabra se busca en cada campo de texto. Use menos palabras',
  },
  relationDepth: {
    en: '{path} goes through more than {max} relations',
    de: '{path} führt über mehr als {max, plural, one {# Verknüpfung} other {# Verknüpfungen}}',
    fr: '{path} traverse plus de {max, plural, one {# relation} other {# relations}}',
    es: '{path} atraviesa más de {max, plural, one {# relación} other {# relaciones}}',
  },
  nestedRecords: {
    en: 'A write has at most {max} nested records',
    de: 'Es lassen sich höchstens {max, number} untergeordnete Einträge zugleich speichern',
    fr: 'Un enregistrement est limité à {max, number} éléments imbriqués',
    es: 'Se pueden guardar como máximo {max, number} registros anidados a la vez',
  },
  batchOperations: {
    en: 'A batch has at most {max} operations',
    de: 'Es lassen sich höchstens {max, number} Vorgänge zugleich ausführen',
    fr: 'Un lot est limité à {max, number} opérations',
    es: 'Un lote admite como máximo {max, number} operaciones',
  },
  maxPerPage: {
    en: 'perPage must be at most {max}',
    de: 'Eine Seite hat höchstens {max, number} Zeilen',
    fr: 'Une page est limitée à {max, number} lignes',
    es: 'Una página tiene como máximo {max, number} filas',
  },
  positiveInteger: {
    en: '{name} must be a whole number from 1, of at most 12 digits',
    de: '{name} muss eine ganze Zahl ab 1 mit höchstens 12 Stellen sein',
    fr: '{name} doit être un entier à partir de 1, de 12 chiffres au plus',
    es: '{name} debe ser un entero a partir de 1, de 12 cifras como máximo',
  },
  unknownField: {
    en: 'Unknown field {name} in {parameter}',
    de: 'Unbekanntes Feld {name} in {parameter}',
    fr: 'Champ {name} inconnu dans {parameter}',
    es: 'Campo {name} desconocido en {parameter}',
  },
  unusableField: {
    en: '{name} {reason}, so {parameter} cannot use it',
    de: '{name} lässt sich in {parameter} nicht verwenden',
    fr: '{name} n’est pas utilisable dans {parameter}',
    es: '{name} no se puede usar en {parameter}',
  },
  unfitValue: {
    en: 'A value in the query does not fit its field',
    de: 'Ein Wert der Abfrage passt nicht zu seinem Feld',
    fr: 'Une valeur de la requête ne convient pas à son champ',
    es: 'Un valor de la consulta no encaja en su campo',
  },
  unstorable: {
    en: 'expected text, but found a NUL or half a surrogate pair',
    de: 'dieses Zeichen ist nicht erlaubt',
    fr: 'ce caractère n’est pas autorisé',
    es: 'este carácter no se permite',
  },
  cannotHold: {
    en: 'expected a value that {field} can hold',
    de: 'das ist kein Wert für {field}',
    fr: 'ce n’est pas une valeur pour {field}',
    es: 'no es un valor de {field}',
  },
  onlyExists: {
    en: 'expected *, since {field} can only be tested for a value',
    de: 'für {field} lässt sich nur mit * prüfen, ob es einen Wert gibt',
    fr: 'pour {field}, seule la présence d’une valeur se vérifie, avec *',
    es: 'en {field} solo se puede comprobar con * si hay un valor',
  },
  storedForm: {
    en: 'expected another field, since {field} is stored in a form that cannot be {use}',
    de: 'nach {field} lässt sich so nicht filtern',
    fr: '{field} ne se filtre pas de cette façon',
    es: '{field} no se puede filtrar de esta forma',
  },
  wholeValue: {
    en: 'expected a whole value, since {field} is an array',
    de: '{field} ist eine Liste, geben Sie daher einen vollständigen Wert an',
    fr: '{field} est une liste, indiquez donc une valeur complète',
    es: '{field} es una lista, así que indique un valor completo',
  },
}
