//! The one way to write a file: checked before any work is done, and replaced whole or not at all.

use crate::formats::Refusal;
use crate::text;
use same_file::Handle;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub struct Destination<Format> {
    /// As it was typed.
    pub path: PathBuf,
    pub format: Format,
}

impl<Format: Copy> Destination<Format> {
    /// `formats` are by their endings, such as ".csv".
    pub fn checked(path: &Path, formats: &[(&str, Format)]) -> Result<Self, Refusal> {
        let ending = format!(".{}", path.extension().unwrap_or_default().to_string_lossy().to_lowercase());
        let Some(&(_, format)) = formats.iter().find(|format| format.0 == ending) else {
            let endings: Vec<&str> = formats.iter().map(|format| format.0).collect();
            return Err(refusal(path, &format!("The name must end in {}.", text::alternatives(&endings))));
        };
        // The trial file goes at once, so that Ctrl-C during a solve leaves nothing behind.
        Replacement::of(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self { path: path.into(), format })
    }

    /// Whether writing would replace this file, under whatever name. `-` is standard input.
    pub fn replaces(&self, source: &str) -> bool {
        let of_file = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let read = if source == "-" { Handle::stdin().ok() } else { of_file(Path::new(source)) };
        read.is_some() && read == of_file(&self.path)
    }

    pub fn refusal(&self, cause: &str) -> Refusal {
        refusal(&self.path, cause)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Refusal> {
        let written = Replacement::of(&self.path).and_then(|replacement| match replacement {
            Some(replacement) => replacement.finish(bytes),
            None => fs::write(&self.path, bytes),
        });
        written.map_err(|error| unwritable(&self.path, &error))
    }
}

fn refusal(path: &Path, cause: &str) -> Refusal {
    Refusal::because(format!("{}: {cause}", path.display()))
}

fn unwritable(path: &Path, error: &io::Error) -> Refusal {
    refusal(path, &format!("Cannot write it: {error}."))
}

/// An empty file beside the one whose place it is to take. It is removed if it is dropped.
struct Replacement {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl Replacement {
    /// Nothing for a pipe or a device, which is written to as it is.
    fn of(path: &Path) -> io::Result<Option<Self>> {
        let existing = match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
            Ok(found) if !found.is_file() => return Ok(None),
            Ok(found) if found.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            // A rename asks only the folder for permission.
            Ok(found) => Some(File::options().write(true).open(path).map(|_| found)?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = behind_links(path);
        let folder = target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        // The crate's own way of creating it would keep it from all other users.
        let made = tempfile::Builder::new().prefix(".relot-").make_in(folder, |path| File::create_new(path));
        let temporary = made.map_err(|error| {
            io::Error::other(match error.kind() {
                ErrorKind::NotFound => format!("there is no folder {}", folder.display()),
                _ => format!("no file can be made in the folder {}: {error}", folder.display()),
            })
        })?;
        if let Some(existing) = existing {
            take_over_access(temporary.as_file(), &existing);
        }
        Ok(Some(Self { temporary, target }))
    }

    fn finish(self, bytes: &[u8]) -> io::Result<()> {
        self.temporary.as_file().write_all(bytes)?;
        self.temporary.as_file().sync_all()?;
        self.temporary.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }
}

/// Unlike `canonicalize`, this also follows a link to a file that is yet to be made.
fn behind_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS + 1).last().unwrap_or_default()
}

/// As far as it is allowed: only root may give a file away, and some file systems have no permissions.
fn take_over_access(file: &File, existing: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(existing.uid()), Some(existing.gid()))
            .or_else(|_| fchown(file, None, Some(existing.gid())));
    }
    let _ = file.set_permissions(existing.permissions());
}
