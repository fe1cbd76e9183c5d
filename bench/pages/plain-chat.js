// The floor: plain text, appended once a frame to a list that follows its end.
const app = document.getElementById('app');
app.innerHTML = `
  <div style="height: calc(100% - 60px); overflow: auto">
    <div style="max-width: 768px; margin: auto; font: 16px/1.5 system-ui; white-space: pre-wrap"></div>
  </div>
  <textarea></textarea>`;
const scroller = app.firstElementChild;

function addMessage(content) {
  const paragraph = scroller.firstElementChild.appendChild(document.createElement('p'));
  return paragraph.appendChild(document.createTextNode(content));
}

async function send() {
  const reply = addMessage('');
  let unseen = '';
  const draw = () => {
    reply.appendData(unseen);
    unseen = '';
    scroller.scrollTop = scroller.scrollHeight;
  };
  const reader = (await fetch('/agent', { method: 'POST', body: '{}' })).body.getReader();
  const decoder = new TextDecoder();
  let rest = '';
  for (let chunk; !(chunk = await reader.read()).done;) {
    const events = (rest + decoder.decode(chunk.value, { stream: true })).split('\n\n');
    rest = events.pop();
    for (const event of events) {
      const { delta = '' } = JSON.parse(event.slice('data: '.length));
      if (delta && !unseen) requestAnimationFrame(draw);
      unseen += delta;
    }
  }
}

for (const { content } of window.given) addMessage(content);
app.lastElementChild.onkeydown = ({ key }) => key === 'Enter' && send();
