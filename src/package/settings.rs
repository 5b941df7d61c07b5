//! `~/.cpmrc`: where CPM keeps its index and its downloads, and where both come from.

use crate::error::{Error, Result};
use std::path::PathBuf;
use std::{env, fs, io};

const DEFAULT_ARCHIVES: &str = "https://cpm.curry-lang.org/PACKAGES";
/// The name of the index among the archives.
pub const INDEX_ARCHIVE: &str = "INDEX.tar.gz";

pub struct Settings {
    /// `REPOSITORY_PATH`.
    pub index: PathBuf,
    /// `PACKAGE_INSTALL_PATH`.
    pub cache: PathBuf,
    /// `BIN_INSTALL_PATH`.
    pub executables: PathBuf,
    /// `PACKAGE_INDEX_URL`: addresses to try in turn.
    pub index_urls: Vec<String>,
    /// `PACKAGE_TARFILES_URL`: folders to try in turn.
    pub archive_urls: Vec<String>,
}

impl Settings {
    pub fn read() -> Result<Settings> {
        let home =
            env::home_dir().ok_or_else(|| Error::new("there is no home folder for `.cpm`; set HOME"))?;
        let path = home.join(".cpmrc");
        let text = match fs::read(&path) {
            Ok(bytes) => flc_frontend::decode(&bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
            Err(error) => return Err(Error::file("read", &path, &error)),
        };
        let mut settings = Settings {
            index: home.join(".cpm/index"),
            cache: home.join(".cpm/packages"),
            executables: home.join(".cpm/bin"),
            index_urls: Vec::new(),
            archive_urls: Vec::new(),
        };
        // Any line that does not start with a letter is a comment.
        for (number, line) in
            text.lines().enumerate().filter(|(_, line)| line.starts_with(char::is_alphabetic))
        {
            let Some((key, value)) = line.split_once('=') else { continue };
            let (key, value) = (key.trim(), value.trim());
            let folder = || PathBuf::from(value.replace("$HOME", &home.to_string_lossy()));
            let urls =
                || value.split('|').map(str::trim).filter(|url| !url.is_empty()).map(Into::into).collect();
            match &*key.replace('_', "").to_uppercase() {
                _ if value.is_empty() => {}
                "REPOSITORYPATH" => settings.index = folder(),
                "PACKAGEINSTALLPATH" => settings.cache = folder(),
                "BININSTALLPATH" => settings.executables = folder(),
                "PACKAGEINDEXURL" => settings.index_urls = urls(),
                "PACKAGETARFILESURL" => settings.archive_urls = urls(),
                "APPPACKAGEPATH" | "CURRYBIN" | "HOMEPACKAGEPATH" => {}
                _ => {
                    return Err(Error::with_help(
                        format!(
                            "`{key}` in line {} of `{}` is no setting of CPM",
                            number + 1,
                            path.display()
                        ),
                        "flc reads PACKAGE_INDEX_URL, PACKAGE_TARFILES_URL, REPOSITORY_PATH, \
                         PACKAGE_INSTALL_PATH and BIN_INSTALL_PATH",
                    ));
                }
            }
        }
        if settings.index_urls.is_empty() {
            settings.index_urls.push(format!("{DEFAULT_ARCHIVES}/{INDEX_ARCHIVE}"));
        }
        if settings.archive_urls.is_empty() {
            settings.archive_urls = settings.index_urls.iter().map(|url| beside(url)).collect();
        }
        Ok(settings)
    }
}

/// The folder that holds what this address names.
pub fn beside(url: &str) -> String {
    url.trim_end_matches('/').rsplit_once('/').map_or(".", |(folder, _)| folder).into()
}
