//! Gets what an address names: a file by HTTP or from the file system, or a revision of a Git repository.

use super::archive::{self, LARGEST};
use super::manifest::Source;
use super::staging::Staged;
use crate::error::describe;
use std::ffi::OsStr;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use ureq::Agent;
use ureq::tls::{RootCerts, TlsConfig};

/// How long a server may be silent.
const PATIENCE: Option<Duration> = Some(Duration::from_secs(30));

/// It trusts the system's certificates, and heeds `https_proxy` and its kin.
#[expect(deprecated, reason = "`ring` lacks post-quantum key exchange, but `aws-lc` is a large build in C")]
static AGENT: LazyLock<Agent> = LazyLock::new(|| {
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    Agent::config_builder()
        .tls_config(tls.build())
        .user_agent(concat!("flc/", env!("CARGO_PKG_VERSION")))
        .timeout_connect(PATIENCE)
        .timeout_per_read(PATIENCE)
        .timeout_global(Some(Duration::from_mins(30)))
        .build()
        .new_agent()
});

pub enum Failure {
    /// Nothing whole came from the address.
    Absent(io::Error),
    /// What came is of no use.
    Unusable(io::Error),
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (Failure::Absent(error) | Failure::Unusable(error)) = self;
        out.write_str(&describe(error))
    }
}

/// The files of an archive or repository, in a hidden folder under `parent`.
pub fn stage(source: &Source, parent: &Path) -> Result<Staged, Failure> {
    let empty =
        || Staged::new(parent).map_err(|error| Failure::Unusable(io::Error::other(error.to_string())));
    match source {
        Source::Archive(url) => {
            let (file, staged) = (file(url).map_err(Failure::Absent)?, empty()?);
            archive::unpack(file, &staged.path).map(|()| staged).map_err(Failure::Unusable)
        }
        Source::Git { url, revision } => {
            let staged = empty()?;
            repository(url, revision.as_deref(), &staged.path).map(|()| staged).map_err(Failure::Absent)
        }
    }
}

/// The path that a `file://` address names. What has no scheme is a path already.
pub fn local_path(url: &str) -> Option<PathBuf> {
    let Some(path) = url.strip_prefix("file://") else { return (!url.contains("://")).then(|| url.into()) };
    let path = path.strip_prefix("localhost").filter(|rest| rest.starts_with('/')).unwrap_or(path);
    let bytes: Vec<u8> = percent_encoding::percent_decode_str(path).collect();
    Some(OsStr::from_bytes(&bytes).into())
}

/// The whole file. A download has no name, so nothing is left of it however flc ends.
fn file(url: &str) -> io::Result<File> {
    if let Some(path) = local_path(url) {
        return File::open(path);
    }
    if !["http://", "https://"].iter().any(|scheme| url.to_lowercase().starts_with(scheme)) {
        return Err(io::Error::other("an address starts with `https://`, `http://` or `file://`"));
    }
    let response = AGENT.get(url).call().map_err(|error| match error {
        ureq::Error::StatusCode(status) => {
            io::Error::other(format!("the server answers with status {status}"))
        }
        error => error.into_io(),
    })?;
    let mut file = tempfile::tempfile()?;
    let size = io::copy(&mut response.into_body().into_reader().take(LARGEST + 1), &mut file)
        .map_err(|error| io::Error::other(format!("the download broke off: {}", describe(&error))))?;
    if size > LARGEST {
        return Err(io::Error::other(format!("it is larger than {} megabytes", LARGEST >> 20)));
    }
    file.rewind()?;
    Ok(file)
}

/// Fills an empty folder with the files of a revision, by default the newest.
fn repository(url: &str, revision: Option<&str>, folder: &Path) -> io::Result<()> {
    git(|git| git.args(["clone", "--quiet", "--", url]).arg(folder))?;
    match revision {
        Some(revision) if revision.starts_with('-') => {
            return Err(io::Error::other(format!("`{revision}` is no revision")));
        }
        Some(revision) => git(|git| git.current_dir(folder).args(["checkout", "--quiet", revision, "--"]))?,
        None => {}
    }
    fs::remove_dir_all(folder.join(".git"))
}

fn git(arguments: impl FnOnce(&mut Command) -> &mut Command) -> io::Result<()> {
    let mut git = Command::new("git");
    git.env("GIT_ALLOW_PROTOCOL", "file:git:http:https:ssh")
        .env("GIT_TERMINAL_PROMPT", "0")
        .stdin(Stdio::null());
    // In a hook of Git's, these would turn it on the user's own repository.
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    let output = arguments(&mut git)
        .output()
        .map_err(|error| io::Error::other(format!("cannot run `git`: {}", describe(&error))))?;
    if output.status.success() {
        return Ok(());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(io::Error::other(format!("git failed: {}", complaint.lines().next().unwrap_or_default())))
}
