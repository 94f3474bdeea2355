export default {
  new: { en: 'New', de: 'Neu', fr: 'Ajouter', es: 'Añadir' },
  newRecord: {
    en: 'New {name}',
    de: '{name} anlegen',
    fr: 'Ajouter : {name}',
    es: 'Añadir {name}',
  },
  edit: { en: 'Edit', de: 'Bearbeiten', fr: 'Modifier', es: 'Editar' },
  delete: { en: 'Delete', de: 'Löschen', fr: 'Supprimer', es: 'Eliminar' },
  save: { en: 'Save', de: 'Speichern', fr: 'Enregistrer', es: 'Guardar' },
  cancel: { en: 'Cancel', de: 'Abbrechen', fr: 'Annuler', es: 'Cancelar' },
  search: { en: 'Search', de: 'Suchen', fr: 'Rechercher', es: 'Buscar' },
  import: { en: 'Import', de: 'Importieren', fr: 'Importer', es: 'Importar' },
  export: { en: 'Export', de: 'Exportieren', fr: 'Exporter', es: 'Exportar' },
  back: { en: 'Go back', de: 'Zurück', fr: 'Retour', es: 'Volver' },
}
