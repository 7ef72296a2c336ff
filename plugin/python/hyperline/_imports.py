"""Acting on another library once it is imported, without importing it."""
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, Callable

Action = Callable[[ModuleType], object]


class LoaderThenAction:
    """Stands in for a module's loader until the module runs."""

    def __init__(self, spec: ModuleSpec, action: Action) -> None:
        self.spec, self.loader, self.action = spec, spec.loader, action

    def __getattr__(self, name: str) -> Any:
        return getattr(self.loader, name)

    def exec_module(self, module: ModuleType) -> None:
        assert self.loader is not None
        self.spec.loader = module.__loader__ = self.loader
        self.loader.exec_module(module)
        self.action(module)


class Watcher:
    """A finder on sys.meta_path that lets the other finders find one module."""

    def __init__(self, name: str, action: Action) -> None:
        self.name, self.action, self.searching = name, action, False

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != self.name or self.searching:
            return None
        self.searching = True
        try:
            spec: Any = importlib.util.find_spec(name)
        finally:
            self.searching = False
        if spec is None or spec.loader is None:
            return None
        spec.loader = LoaderThenAction(spec, self.action)
        return spec if isinstance(spec, ModuleSpec) else None


def when_imported(name: str, action: Action) -> None:
    if sys.modules.get(name) is not None:
        action(sys.modules[name])
    else:
        sys.meta_path.insert(0, Watcher(name, action))
