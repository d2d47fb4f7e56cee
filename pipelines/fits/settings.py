"""The settings that ``fit_file`` takes."""

from loadatlas.pipelines.project.settings.fits import FitSettings

__all__ = ["FitSettings"]
