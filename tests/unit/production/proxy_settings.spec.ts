import { readFileSync } from 'node:fs'
import { test } from '@japa/runner'

test.group('the deployment page', () => {
  test('prints the proxy settings that the soak runs with', ({ assert }) => {
    const settings = readFileSync('soak/servers/site.conf', 'utf8')

    assert.include(readFileSync('docs/deployment.md', 'utf8'), `\`\`\`nginx\n${settings}\`\`\``)
  })
})
