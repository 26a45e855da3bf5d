"""The ICC profile of a press, and colours converted to its inks."""

from dataclasses import dataclass, field
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from designer.models.design.colours import Ink, cmyk_of
from designer.support import limits
from designer.support.errors import InputError
from designer.support.storage import read_bytes

if TYPE_CHECKING:
    from PIL.Image import Image

_WAY_OUT = "Ask the print shop for the CMYK profile of its press and paper."
_NEWEST = 4  # the major version of ICC.1 that PDF 1.6 takes


@dataclass(frozen=True, slots=True)
class PressProfile:
    name: str  # of the printing condition
    data: bytes = field(repr=False)

    def converted(self, picture: "Image") -> "Image":
        """From sRGB to CMYK."""
        converted: Image = _transform(self.data).apply(picture)
        return converted

    def cmyk_of(self, colour: str) -> tuple[float, ...]:
        """Black and grey stay on the black plate."""
        return _inks(self, colour) if len({colour[1:3], colour[3:5], colour[5:]}) > 1 else cmyk_of(colour)


class Press(NamedTuple):
    """Prints in CMYK. Without a profile, colours are converted by a plain formula."""

    profile: PressProfile | None = None

    def levels_of(self, colour: str) -> tuple[float, ...]:
        """The brand's own values win over any conversion."""
        if isinstance(colour, Ink):
            return tuple(level * colour.share for level in colour.cmyk)
        return self.profile.cmyk_of(colour) if self.profile else cmyk_of(colour)


@lru_cache(maxsize=1024)
def _inks(profile: PressProfile, colour: str) -> tuple[float, ...]:
    from PIL import Image

    return tuple(level / 255 for level in profile.converted(Image.new("RGB", (1, 1), colour)).tobytes())


def read_press_profile(path: Path) -> PressProfile:
    return parse_press_profile(read_bytes(path, limits.STORED_FILE_BYTES), str(path), path.stem)


def parse_press_profile(data: bytes, where: str, unnamed: str) -> PressProfile:
    """`unnamed` stands in for the name of a profile that has none. The header is that of ICC.1 7.2."""
    from PIL import ImageCms

    if data[36:40] != b"acsp":
        raise InputError(f"{where} is no ICC profile. {_WAY_OUT}")
    if data[12:20] != b"prtrCMYK":
        raise InputError(f"{where} is not the profile of a CMYK press. {_WAY_OUT}")
    if data[8] > _NEWEST:
        raise InputError(f"{where} is of ICC version {data[8]}, and PDF/X-4 takes 2 or 4. {_WAY_OUT}")
    damaged = InputError(f"{where} is damaged. {_WAY_OUT}")
    if int.from_bytes(data[:4]) > len(data):
        raise damaged
    try:
        _transform(data)
        name = ImageCms.ImageCmsProfile(BytesIO(data)).profile.profile_description or ""
    except (OSError, ValueError, ImageCms.PyCMSError) as cause:
        raise damaged from cause
    names = ("".join(filter(str.isprintable, each)).strip()[:200] for each in (name, unnamed, "Custom"))
    return PressProfile(next(filter(None, names)), data)


@lru_cache(maxsize=2)
def _transform(data: bytes) -> Any:
    """Relative colorimetric with black point compensation, so that white is the bare paper."""
    from PIL import ImageCms

    return ImageCms.buildTransform(
        ImageCms.createProfile("sRGB"),
        ImageCms.ImageCmsProfile(BytesIO(data)),
        "RGB",
        "CMYK",
        ImageCms.Intent.RELATIVE_COLORIMETRIC,
        ImageCms.Flags.BLACKPOINTCOMPENSATION,
    )
