const CHUNK_BYTES = 2 ** 20

const base64 = blob => new Promise((resolve, reject) => {
  const reader = new FileReader()
  reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1))
  reader.onerror = () => reject(reader.error)
  reader.readAsDataURL(new Blob([blob]))
})

export function render({ model }) {
  const intake = document.createElement("div")
  const pasted = model.kind === "textarea"
  intake.innerHTML = `<label class="name" for="input"></label>
    ${pasted ? '<textarea id="input" spellcheck="false"></textarea><button>Use these numbers</button>' : '<input id="input" type="file">'}
    <small></small>`
  Object.assign(intake.dataset, { control: model.label, kind: model.kind })
  const [label, input, hint] = ["label", "#input", "small"].map(tag => intake.querySelector(tag))
  label.textContent = model.label
  hint.textContent = model.hint

  // One chunk at a time, each after the server has asked for it: a large message would close the connection.
  let current = null
  let turn = 0
  const send = async offset => {
    const { blob, name, id } = current
    intake.setAttribute("aria-busy", true)
    hint.textContent = blob.size > CHUNK_BYTES ? `Sending… ${Math.round((100 * offset) / blob.size)}%` : model.hint
    try {
      model.send_msg({ id, name, offset, size: blob.size, chunk: await base64(blob.slice(offset, offset + CHUNK_BYTES)) })
    } catch {
      intake.setAttribute("aria-busy", false)
      hint.textContent = "The browser could not read that file. Choose it again."
    }
  }
  model.on("msg:custom", ({ id, next }) => {
    if (id !== current?.id) return
    if (next !== null) return send(next)
    intake.setAttribute("aria-busy", false)
    hint.textContent = model.hint
  })
  input.onchange = () => {
    const blob = pasted ? new Blob([input.value]) : input.files[0]
    if (!blob) return
    current = { blob, name: blob.name ?? "", id: ++turn }
    send(0)
  }
  // Otherwise choosing the same file again, after correcting it, would not count as a change.
  if (!pasted) input.onclick = () => (input.value = "")
  return intake
}
