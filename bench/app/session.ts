const CREDENTIALS = { email: 'member@example.com', password: 'for the benchmark' }

const cookiesOf = (response: Response) =>
  response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; ')

/** Returns the cookies of a member who has signed in through the form. */
export async function signIn(origin: string): Promise<string> {
  const form = await fetch(`${origin}/login`)
  const html = await form.text()
  const response = await fetch(`${origin}/login`, {
    method: 'POST',
    redirect: 'manual',
    headers: { cookie: cookiesOf(form) },
    body: new URLSearchParams({
      _csrf: html.match(/name="_csrf" value="([^"]+)"/)![1],
      ...CREDENTIALS,
    }),
  })
  return cookiesOf(response)
}
