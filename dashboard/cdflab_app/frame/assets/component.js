
// Appended to each component's script, which has a function `render`.
export default {
  render(given) {
    // CSS places a component, and plots watch their own size. Panel would lay out the whole page for each that resizes.
    given.view._after_resize = () => {}
    return render(given)
  },
}
