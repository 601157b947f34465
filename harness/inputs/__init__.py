"""The sources of programs. Each makes subjects with their expectations, and has them compared."""

from harness.inputs.base import Input, Range
from harness.inputs.files import GivenFiles
from harness.inputs.generated import Generated
from harness.inputs.invalid import InvalidPrograms
from harness.inputs.variations import Variations
from harness.model.settings import Settings

__all__ = ["Input", "Range", "input_of"]


def input_of(settings: Settings) -> Input:
    if settings.like is not None:
        return Variations(settings)
    return (GivenFiles if settings.files else InvalidPrograms if settings.is_invalid else Generated)(settings)
