export default {
  noBin: {
    en: '{model} keeps no deleted records',
    de: '{model} hat keinen Papierkorb',
    fr: '{model} n’a pas de corbeille',
    es: '{model} no tiene papelera',
  },
}
