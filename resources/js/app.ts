import 'adonis-anemone/client'
