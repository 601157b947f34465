"""The sources of programs. Each makes subjects with their expectations, and has them compared."""

from harness.inputs.base import Input, Range
from harness.inputs.files import GivenFiles
from harness.inputs.generated import Generated
from harness.model.settings import Settings

__all__ = ["Input", "Range", "input_of"]


def input_of(settings: Settings) -> Input:
    return GivenFiles(settings) if settings.files else Generated(settings)
