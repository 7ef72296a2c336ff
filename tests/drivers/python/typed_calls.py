"""Read by mypy, and never run. Each ignored error has to be one, since mypy refuses a needless comment."""
import hyperline

hyperline.generalize([], tolerance="1km", legible=True, scale=5_000_000, topology=False)
hyperline.contour([], levels=[100, 200], with_z=True, progress=print)
hyperline.generalize([], tolerence="1km")  # type: ignore[call-arg]
hyperline.smooth([], divisions="many")  # type: ignore[arg-type]
