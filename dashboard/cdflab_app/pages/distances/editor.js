const PACE_MS = 70
const DRAG_PIXELS = 3
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }

const make = (tag, properties) => Object.assign(document.createElement(tag), properties)
const findPlot = view => (view.model.type === "Figure" ? view : (view.child_views ?? []).map(findPlot).find(Boolean))

function offset(element, { clientX, clientY }) {
  const box = element.getBoundingClientRect()
  return [box.x + box.width / 2 - clientX, box.y + box.height / 2 - clientY]
}

export function render({ model, view }) {
  const root = make("div", {
    innerHTML: `<div class="stage"><div class="field"></div></div><div class="tools">
      <button data-add="p">Add to P</button><button data-add="q">Add to Q</button><button data-remove>Remove point</button>
      <small id="help"></small></div>`,
  })
  const [stage, field, tools, remover, help] = [".stage", ".field", ".tools", "[data-remove]", "small"].map(part => root.querySelector(part))
  stage.prepend(model.get_child("plot"))
  const handles = { p: [], q: [] }
  const unsent = new Set()
  let points = {}
  let chosen = null
  let plot = null
  let timer = null
  let edit = 0

  const snap = value => {
    const { span, step } = model.scene
    const inside = Math.min(Math.max(Math.round(value / step), Math.ceil(span[0] / step - 1e-9)), Math.floor(span[1] / step + 1e-9))
    return +(inside * step).toPrecision(12)
  }
  const pointAt = (x, y) => (model.scene.lanes ? [x] : [x, y]).map(snap)
  const dataAt = (clientX, clientY) => {
    const box = plot.el.getBoundingClientRect()
    return [plot.frame.x_scale.invert(clientX - box.left), plot.frame.y_scale.invert(clientY - box.top)]
  }

  // The first edit is sent at once, and later ones at a pace that the server can follow.
  function send() {
    timer = unsent.size ? setTimeout(send, PACE_MS) : null
    for (const side of unsent) model.send_msg({ side, points: structuredClone(points[side]), edit: ++edit })
    unsent.clear()
  }

  function changed(side, index) {
    chosen = { side, index }
    unsent.add(side)
    if (timer === null) send()
    draw()
    handles[side][index].focus({ preventScroll: true })
  }

  function move(side, index, point) {
    if (!points[side]?.[index] || String(point) === String(points[side][index])) return
    points[side][index] = point
    changed(side, index)
  }

  function add(side, point) {
    if (points[side]?.length < model.scene.most) changed(side, points[side].push(point) - 1)
  }

  function remove({ side, index }) {
    if (points[side].length === 1) return
    points[side].splice(index, 1)
    changed(side, Math.min(index, points[side].length - 1))
  }

  // The one of a few places along the diagonal that is furthest from the side's points.
  function freePlace(side) {
    const [low, high] = model.scene.span
    const places = [5, 4, 6, 3, 7, 2, 8, 1, 9].map(tenth => low + ((high - low) * tenth) / 10).map(at => pointAt(at, at))
    const room = place => Math.min(...points[side].map(point => Math.hypot(...point.map((value, axis) => value - place[axis]))))
    return places.reduce((best, place) => (room(place) > room(best) ? place : best))
  }

  function makeHandle(side, index) {
    const handle = make("button", { className: "handle" })
    handle.dataset.point = `${side}${index}`
    handle.setAttribute("role", "slider")
    handle.setAttribute("aria-label", `Point ${index + 1} of ${side.toUpperCase()}`)
    handle.setAttribute("aria-describedby", "help")
    let grip = null
    handle.onfocus = () => ((chosen = { side, index }), draw())
    handle.onpointerdown = event => {
      if (event.button) return
      // Handles are larger than their points, and may cover a neighbour's centre.
      const away = other => Math.hypot(...offset(other, event))
      const nearest = Object.values(handles).flat().reduce((best, other) => (away(other) < away(best) ? other : best), handle)
      if (nearest !== handle) return nearest.onpointerdown(event)
      const [dx, dy] = offset(handle, event)
      grip = { x: event.clientX, y: event.clientY, dx, dy }
      handle.setPointerCapture(event.pointerId)
      handle.focus({ preventScroll: true })
    }
    handle.onmousedown = event => event.preventDefault()
    handle.onpointermove = ({ clientX, clientY }) => {
      if (!grip) return
      grip.moving ||= Math.hypot(clientX - grip.x, clientY - grip.y) > DRAG_PIXELS
      if (grip.moving) move(side, index, pointAt(...dataAt(clientX + grip.dx, clientY + grip.dy)))
    }
    handle.onlostpointercapture = () => (grip = null)
    handle.ondblclick = () => remove(chosen)
    handle.onkeydown = event => {
      if (event.key === "Delete" || event.key === "Backspace") remove({ side, index })
      else if (event.key in ARROWS) {
        const [across, up] = ARROWS[event.key].map(sign => sign * model.scene.step * (event.shiftKey ? 10 : 1))
        const [x, y] = points[side][index]
        move(side, index, model.scene.lanes ? pointAt(x + across + up) : pointAt(x + across, y + up))
      } else return
      event.preventDefault()
    }
    stage.append(handle)
    return handle
  }

  function draw() {
    const { lanes, span, most } = model.scene
    if (chosen && !points[chosen.side]?.[chosen.index]) chosen = null
    tools.hidden = field.hidden = !points.p
    remover.disabled = !chosen || points[chosen.side].length === 1
    help.textContent = `Drag a point, or select it and use the arrow keys and Delete. Click ${lanes ? "a row to add one" : `to add one to ${(chosen?.side ?? "p").toUpperCase()}`}.`
    if (!plot?.frame) return
    const { x_scale, y_scale, bbox } = plot.frame
    Object.assign(field.style, { left: `${bbox.left}px`, top: `${bbox.top}px`, width: `${bbox.width}px`, height: `${bbox.height}px` })
    for (const side of ["p", "q"]) {
      const own = points[side] ?? []
      Object.assign(tools.querySelector(`[data-add=${side}]`), { hidden: !own.length, disabled: own.length >= most })
      for (const handle of handles[side].splice(own.length)) {
        handle.onfocus = null
        handle.remove()
      }
      own.forEach(([x, y = lanes?.[side]], index) => {
        const handle = (handles[side][index] ??= makeHandle(side, index))
        Object.assign(handle.style, { left: `${x_scale.compute(x)}px`, top: `${y_scale.compute(y)}px` })
        handle.classList.toggle("chosen", chosen?.side === side && chosen.index === index)
        const aria = { valuemin: span[0], valuemax: span[1], valuenow: x, valuetext: own[index].join(", ") }
        for (const [name, value] of Object.entries(aria)) handle.setAttribute(`aria-${name}`, value)
      })
    }
  }

  function adopt() {
    if (unsent.size || model.scene.edit < edit) return
    points = structuredClone(model.scene.points ?? {})
    draw()
  }

  function attach() {
    const found = findPlot(view)
    if (found && found !== plot) (plot = found).repainted.connect(draw)
    draw()
  }

  field.onclick = event => {
    const [x, y] = dataAt(event.clientX, event.clientY)
    const { lanes } = model.scene
    const nearest = lanes && (Math.abs(y - lanes.p) < Math.abs(y - lanes.q) ? "p" : "q")
    add(nearest ?? chosen?.side ?? "p", pointAt(x, y))
  }
  for (const button of tools.querySelectorAll("[data-add]")) button.onclick = () => add(button.dataset.add, freePlace(button.dataset.add))
  remover.onclick = () => remove(chosen)
  model.on("scene", adopt)
  model.on("after_render", attach)
  model.on("after_layout", attach)
  adopt()
  return root
}
