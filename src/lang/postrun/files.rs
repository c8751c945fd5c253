//! Handles. Files are real in a user's own program, and kept in memory everywhere else.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path};

use rustc_hash::FxHashMap;

use crate::runtime::{Fault, Host, Result};

pub const STDIN: i64 = 0;
const STDOUT: i64 = 1;
const STDERR: i64 = 2;
const FIRST_FILE: i64 = 3;
/// Bytes in the longest character.
const CHARACTER: usize = 4;
/// Bytes asked of a real file at once.
const READ_AHEAD: u64 = 8 << 10;

#[derive(Default)]
pub struct Files {
    handles: Vec<Handle>,
    /// The contents of each simulated file.
    simulated: Vec<String>,
    simulated_names: FxHashMap<OsString, usize>,
}

enum Handle {
    Real(RealFile),
    Simulated { file: usize, position: usize },
}

impl Files {
    /// Opens a file to read and append, making it if it is missing.
    pub fn open(&mut self, name: &str, host: &mut Host) -> Result<i64> {
        let path = Path::new(name);
        let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if name.is_empty() || !path.components().all(stays_inside) {
            let rule = "the name must be a relative path with no `..` in it";
            return Err(Fault::new(rule));
        }
        host.meter.grow::<[Handle; 2]>(self.handles.len(), 1)?;
        let handle = if host.is_live() {
            RealFile::open(path).map(Handle::Real)
        } else {
            self.open_simulated(name)
        };
        self.handles.push(handle.map_err(failed("open"))?);
        Ok(FIRST_FILE + self.handles.len() as i64 - 1)
    }

    /// The simulated folder starts empty, and no word makes a folder in it.
    fn open_simulated(&mut self, name: &str) -> io::Result<Handle> {
        let parts = Path::new(name).components();
        let mut parts = parts.filter(|part| *part != Component::CurDir);
        let (Some(only), None) = (parts.next(), parts.next()) else {
            return Err(io::ErrorKind::NotFound.into());
        };
        if name.ends_with('/') || name.contains('\0') {
            return Err(io::ErrorKind::InvalidFilename.into());
        }
        let entry = self.simulated_names.entry(only.as_os_str().into());
        let file = *entry.or_insert_with(|| {
            self.simulated.push(String::new());
            self.simulated.len() - 1
        });
        Ok(Handle::Simulated { file, position: 0 })
    }

    pub fn write(&mut self, handle: i64, text: &str, host: &mut Host) -> Result<()> {
        match handle {
            STDIN => Err(Fault::new("standard input cannot be written")),
            STDOUT => host.print(text),
            STDERR => host.print_diagnostic(text),
            _ => match opened(&mut self.handles, handle)? {
                Handle::Real(real) => real
                    .file
                    .write_all(text.as_bytes())
                    .map_err(failed("write")),
                Handle::Simulated { file, .. } => {
                    let contents = &mut self.simulated[*file];
                    host.meter.grow::<u8>(contents.len(), text.len())?;
                    contents.push_str(text);
                    Ok(())
                }
            },
        }
    }

    /// The next character, unless the file has ended for now.
    pub fn read(&mut self, handle: i64, host: &mut Host) -> Result<Option<char>> {
        match handle {
            STDIN => Ok(host.input().char()),
            STDOUT | STDERR => Err(Fault::new("an output stream cannot be read")),
            _ => match opened(&mut self.handles, handle)? {
                Handle::Real(real) => real.read().map_err(failed("read")),
                Handle::Simulated { file, position } => {
                    let next = self.simulated[*file][*position..].chars().next();
                    *position += next.map_or(0, char::len_utf8);
                    Ok(next)
                }
            },
        }
    }
}

fn opened(handles: &mut [Handle], handle: i64) -> Result<&mut Handle> {
    let index = usize::try_from(handle.saturating_sub(FIRST_FILE)).ok();
    let found = index.and_then(|index| handles.get_mut(index));
    found.ok_or_else(|| Fault::new("no such handle is open"))
}

fn failed(action: &str) -> impl Fn(io::Error) -> Fault {
    move |error| Fault::new(format!("cannot {action} the file: {error}"))
}

/// Writes go straight to the file. It only grows, so what was read ahead never goes stale.
struct RealFile {
    file: File,
    /// Where the next read from the file starts. Appending moves the file's own position.
    position: u64,
    ahead: Vec<u8>,
    /// How much of `ahead` the program has read.
    used: usize,
}

impl RealFile {
    fn open(path: &Path) -> io::Result<Self> {
        let mut options = File::options();
        Ok(Self {
            file: options.read(true).append(true).create(true).open(path)?,
            position: 0,
            ahead: Vec::new(),
            used: 0,
        })
    }

    fn read(&mut self) -> io::Result<Option<char>> {
        if self.ahead.len() - self.used < CHARACTER {
            self.ahead.drain(..self.used);
            self.used = 0;
            self.file.seek(SeekFrom::Start(self.position))?;
            let count = (&self.file).take(READ_AHEAD).read_to_end(&mut self.ahead)?;
            self.position += count as u64;
        }
        let unread = &self.ahead[self.used..];
        let Some(chunk) = unread[..unread.len().min(CHARACTER)].utf8_chunks().next() else {
            return Ok(None);
        };
        let valid = chunk.valid().chars().next();
        self.used += valid.map_or(chunk.invalid().len(), char::len_utf8);
        Ok(Some(valid.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_all(real: &mut RealFile) -> String {
        std::iter::from_fn(|| real.read().unwrap()).collect()
    }

    #[test]
    fn a_real_file_is_decoded_across_reads_and_shows_what_is_appended() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("data");
        let euros = "€".repeat(READ_AHEAD as usize);
        std::fs::write(&path, [euros.as_bytes(), b"\xffa\xe2\x82"].concat()).unwrap();
        let mut real = RealFile::open(&path).unwrap();
        assert_eq!(read_all(&mut real), euros + "\u{fffd}a\u{fffd}");
        real.file.write_all(b"more").unwrap();
        assert_eq!(read_all(&mut real), "more");
    }
}
