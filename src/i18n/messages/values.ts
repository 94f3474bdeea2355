export default {
  count: {
    en: '{count, plural, one {# {name}} other {# {plural}}}',
    de: '{count, plural, one {# {name}} other {# {plural}}}',
    fr: '{count, plural, one {# {name}} other {# {plural}}}',
    es: '{count, plural, one {# {name}} other {# {plural}}}',
  },
  yes: { en: 'Yes', de: 'Ja', fr: 'Oui', es: 'Sí' },
  no: { en: 'No', de: 'Nein', fr: 'Non', es: 'No' },
  quoted: { en: '“{text}”', de: '„{text}“', fr: '« {text} »', es: '«{text}»' },
  labelled: {
    en: '{label}: {text}',
    de: '{label}: {text}',
    fr: '{label} : {text}',
    es: '{label}: {text}',
  },
  numbered: {
    en: '{name} #{key}',
    de: '{name} Nr. {key}',
    fr: '{name} n° {key}',
    es: '{name} n.º {key}',
  },
  size: {
    en: '{amount} {unit, select, kilo {KB} mega {MB} giga {GB} tera {TB} other {B}}',
    de: '{amount} {unit, select, kilo {KB} mega {MB} giga {GB} tera {TB} other {B}}',
    fr: '{amount} {unit, select, kilo {Ko} mega {Mo} giga {Go} tera {To} other {o}}',
    es: '{amount} {unit, select, kilo {KB} mega {MB} giga {GB} tera {TB} other {B}}',
  },
}
