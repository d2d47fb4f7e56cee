"""Time series from publishers' archives and users' tables."""

from loadatlas.datasets.readings import Site
from loadatlas.datasets.records.reading import read_record_file, read_records
from loadatlas.datasets.records.result.file import RecordFile
from loadatlas.datasets.records.spec import RecordSpec, VariableSpec

__all__ = ["RecordFile", "RecordSpec", "Site", "VariableSpec", "read_record_file", "read_records"]
