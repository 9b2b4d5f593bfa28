import { takeLinkToken } from './live.js';

const refusal = document.getElementById('refusal');

async function signIn(token) {
  try {
    const answer = await fetch('/session', { method: 'POST', headers: { Authorization: `Bearer ${token}` } });
    if (answer.ok) {
      location.reload();
    } else {
      refusal.textContent = answer.status === 401 ? 'The server does not know this token.' : (await answer.json()).detail;
    }
  } catch {
    refusal.textContent = 'The token could not be sent to the server.';
  }
}

document.querySelector('form').addEventListener('submit', event => {
  event.preventDefault();
  signIn(document.getElementById('token').value.trim());
});

async function signInUnasked() {
  const token = takeLinkToken();
  if (token) {
    await signIn(token);
  } else if (performance.getEntriesByType('navigation')[0]?.type !== 'reload' && (await fetch('/api/fleet')).ok) {
    // A link from another site comes without the session's cookie, which this page's own requests do carry.
    location.reload();
  }
}

addEventListener('hashchange', signInUnasked);
signInUnasked();
