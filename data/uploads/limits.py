"""The size limits of one upload, over all of its files."""

from dataclasses import dataclass

from data.uploads.errors import UploadTooLarge

MEGABYTE = 1024 * 1024
MAX_UPLOAD_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_CELLS = 15_000_000
MAX_COLUMNS = 2_000
MAX_SHEETS = 300
MAX_FILES = 100
MAX_SERIES = 200_000


def too_large(name: str, limit: str) -> UploadTooLarge:
    """Build the refusal for a file that is past `limit`."""
    return UploadTooLarge(
        f"{name} is past the limit of {limit}. Keep only the places, years and columns you need."
    )


def check_cells(name: str, rows: int, columns: int) -> None:
    """Refuse ragged rows that would be past the limit once they are laid out as a rectangle."""
    if rows * columns > MAX_CELLS:
        raise too_large(name, f"{MAX_CELLS:,} cells, counting the empty ones")


@dataclass
class Budget:
    """What the upload may still use."""

    unpacked_bytes: int = MAX_UNPACKED_BYTES
    rows: int = MAX_ROWS
    cells: int = MAX_CELLS

    def spend(self, name: str, *, unpacked_bytes: int = 0, rows: int = 0, cells: int = 0) -> None:
        """Charge the file `name`, and refuse it once something has run out."""
        self.unpacked_bytes -= unpacked_bytes
        self.rows -= rows
        self.cells -= cells
        if self.unpacked_bytes < 0:
            raise too_large(name, f"{MAX_UNPACKED_BYTES // MEGABYTE} MB unpacked")
        if self.rows < 0:
            raise too_large(name, f"{MAX_ROWS:,} rows")
        if self.cells < 0:
            raise too_large(name, f"{MAX_CELLS:,} cells")
