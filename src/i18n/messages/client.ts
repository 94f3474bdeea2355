/** The browser has the English of these, and a page brings the others. */
export default {
  tooLarge: {
    en: 'This is too large to send.',
    de: 'Das ist zu groß zum Senden.',
    fr: 'C’est trop volumineux pour être envoyé.',
    es: 'Es demasiado grande para enviarlo.',
  },
  tooManyAttempts: {
    en: 'Too many attempts. Please wait, then try again.',
    de: 'Zu viele Versuche. Bitte warten Sie und versuchen Sie es dann erneut.',
    fr: 'Trop de tentatives. Patientez, puis réessayez.',
    es: 'Demasiados intentos. Espere y vuelva a intentarlo.',
  },
  notSent: {
    en: 'The form could not be sent. Please try again.',
    de: 'Das Formular konnte nicht gesendet werden. Bitte versuchen Sie es erneut.',
    fr: 'Le formulaire n’a pas pu être envoyé. Veuillez réessayer.',
    es: 'No se pudo enviar el formulario. Inténtelo de nuevo.',
  },
  signIn: { en: 'Sign in', de: 'Anmelden', fr: 'Se connecter', es: 'Iniciar sesión' },
  unsent: {
    en: 'Unsent text',
    de: 'Nicht gesendeter Text',
    fr: 'Texte non envoyé',
    es: 'Texto sin enviar',
  },
  pageChanged: {
    en: 'The page changed before this text was sent.',
    de: 'Die Seite hat sich geändert, bevor dieser Text gesendet wurde.',
    fr: 'La page a changé avant l’envoi de ce texte.',
    es: 'La página cambió antes de enviarse este texto.',
  },
  discard: { en: 'Discard', de: 'Verwerfen', fr: 'Abandonner', es: 'Descartar' },
  unreachable: {
    en: 'The server could not be reached',
    de: 'Der Server ist nicht erreichbar',
    fr: 'Le serveur est injoignable',
    es: 'No se pudo contactar con el servidor',
  },
  notSignedIn: {
    en: 'You are not signed in',
    de: 'Sie sind nicht angemeldet',
    fr: 'Vous n’avez pas ouvert de session',
    es: 'No ha iniciado sesión',
  },
  answered: {
    en: 'The server answered',
    de: 'Der Server antwortete mit',
    fr: 'Le serveur a répondu',
    es: 'El servidor respondió',
  },
}
