//! Unpacks a tar or zip archive that nobody vouches for.
//!
//! Nothing is written outside the folder: no path may climb, and symbolic links are made only after everything
//! else, so that none is written through. The bytes and the entries are counted.

use flate2::read::MultiGzDecoder;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufReader, Read, Seek};
use std::os::unix::fs::{OpenOptionsExt, symlink};
use std::path::{Component, Path, PathBuf};
use tar::EntryType;

/// In bytes, packed or unpacked.
pub const LARGEST: u64 = 256 << 20;
const MOST_ENTRIES: usize = 100_000;
const DEEPEST: usize = 32;
const LONGEST_LINK: u64 = 4096;

/// The folder must be empty. The archive's first bytes tell its kind.
pub fn unpack(mut archive: File, folder: &Path) -> io::Result<()> {
    let mut magic = [0; 2];
    archive.read_exact(&mut magic).map_err(|_| io::Error::other("it is no archive"))?;
    archive.rewind()?;
    let archive = BufReader::new(archive);
    let mut writer = Writer { folder, room: LARGEST, entries: 0, links: Vec::new() };
    match &magic {
        b"PK" => writer.zip(archive)?,
        b"\x1f\x8b" => writer.tar(MultiGzDecoder::new(archive))?,
        _ => writer.tar(archive)?,
    }
    writer.links.iter().try_for_each(|(path, target)| {
        symlink(target, path)
            .map_err(|_| refuse(path.strip_prefix(folder).unwrap_or(path), "is a link, and more"))
    })
}

struct Writer<'a> {
    folder: &'a Path,
    /// The bytes that may still be written.
    room: u64,
    entries: usize,
    /// Each path with its target.
    links: Vec<(PathBuf, PathBuf)>,
}

impl Writer<'_> {
    fn tar(&mut self, stream: impl Read) -> io::Result<()> {
        let mut archive = tar::Archive::new(stream.take(LARGEST));
        let unpacked = self.tar_entries(&mut archive);
        // The checksum of gzip comes after the last entry.
        let mut rest = archive.into_inner();
        let checked = unpacked.and_then(|()| io::copy(&mut rest, &mut io::sink()));
        if rest.limit() == 0 { Err(too_large()) } else { checked.map(drop) }
    }

    fn tar_entries(&mut self, archive: &mut tar::Archive<impl Read>) -> io::Result<()> {
        for entry in archive.entries()? {
            // The library's own message would quote the bytes.
            let entry = entry.map_err(|_| io::Error::other("it is damaged, or no archive"))?;
            let (name, target) =
                (entry.path()?.into_owned(), entry.link_name()?.unwrap_or_default().into_owned());
            match entry.header().entry_type() {
                EntryType::Directory => fs::create_dir_all(self.admit(&name)?)?,
                EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse => {
                    self.file(&name, entry.header().mode().unwrap_or(0), entry.size(), entry)?
                }
                EntryType::Symlink => self.link(&name, target)?,
                EntryType::Link => {
                    let original = File::open(self.inside(&target)?)?;
                    self.file(
                        &name,
                        entry.header().mode().unwrap_or(0),
                        original.metadata()?.len(),
                        original,
                    )?
                }
                EntryType::XGlobalHeader => {}
                _ => return Err(refuse(&name, "is no file, folder or link")),
            }
        }
        Ok(())
    }

    fn zip(&mut self, archive: impl Read + Seek) -> io::Result<()> {
        let mut archive = zip::ZipArchive::new(archive)?;
        for position in 0..archive.len() {
            let entry = archive.by_index(position)?;
            let name = PathBuf::from(&*entry.name()?);
            if entry.is_dir() {
                fs::create_dir_all(self.admit(&name)?)?;
            } else if entry.is_symlink() {
                self.link(&name, io::read_to_string(entry.take(LONGEST_LINK))?.into())?;
            } else {
                self.file(&name, entry.unix_mode().unwrap_or(0), entry.size(), entry)?;
            }
        }
        Ok(())
    }

    fn file(&mut self, name: &Path, mode: u32, size: u64, contents: impl Read) -> io::Result<()> {
        self.room = self.room.checked_sub(size).ok_or_else(too_large)?;
        let mode = if mode & 0o100 == 0 { 0o666 } else { 0o777 };
        let mut file =
            OpenOptions::new().write(true).create(true).truncate(true).mode(mode).open(self.admit(name)?)?;
        if io::copy(&mut contents.take(size + 1), &mut file)? != size {
            return Err(refuse(name, "does not have the size that the archive states"));
        }
        Ok(())
    }

    fn link(&mut self, name: &Path, target: PathBuf) -> io::Result<()> {
        let path = self.admit(name)?;
        self.links.push((path, target));
        Ok(())
    }

    /// Where an entry goes. The folders above it are made, and count as entries.
    fn admit(&mut self, name: &Path) -> io::Result<PathBuf> {
        let path = self.inside(name)?;
        self.entries += path.ancestors().take_while(|it| !it.exists()).count().max(1);
        if self.entries > MOST_ENTRIES {
            return Err(io::Error::other(format!("it has more than {MOST_ENTRIES} entries")));
        }
        fs::create_dir_all(path.parent().unwrap_or(self.folder))?;
        Ok(path)
    }

    fn inside(&self, name: &Path) -> io::Result<PathBuf> {
        if !name.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
            Err(refuse(name, "lies outside the archive's folder"))
        } else if name.components().count() > DEEPEST {
            Err(refuse(name, "lies too deep"))
        } else {
            Ok(self.folder.join(name))
        }
    }
}

fn refuse(name: &Path, why: &str) -> io::Error {
    io::Error::other(format!("its entry `{}` {why}", name.to_string_lossy().escape_debug()))
}

fn too_large() -> io::Error {
    io::Error::other(format!("it unpacks to more than {} megabytes", LARGEST >> 20))
}
