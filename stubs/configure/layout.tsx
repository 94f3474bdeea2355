import { Flash, type LayoutProps, viteAssets } from 'adonis-anemone/views'

export default function Layout({ children }: LayoutProps) {
  return (
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        {viteAssets(['resources/js/anemone.ts'], { 'data-turbo-track': 'reload' })}
      </head>
      <body>
        <Flash />
        {children}
      </body>
    </html>
  )
}
