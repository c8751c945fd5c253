//! The temporary folder of one process or session.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::reaper;

/// Holds our own files, and beside them an empty folder for the examples.
pub struct Folder {
    private: PathBuf,
    /// Where examples run.
    pub work: PathBuf,
}

impl Folder {
    /// `chosen` is the folder that the user wants examples to run in.
    pub fn new(chosen: Option<&Path>) -> io::Result<Self> {
        let private = reaper::make_folder()?;
        let work = chosen.map_or_else(|| private.join("work"), Path::to_owned);
        let folder = Self { private, work };
        folder.ensure_work_folder()?;
        Ok(folder)
    }

    /// Makes the temporary folder for examples, also if one of them has removed it.
    pub fn ensure_work_folder(&self) -> io::Result<()> {
        if self.is_temporary() {
            fs::create_dir_all(&self.work)?;
        }
        Ok(())
    }

    /// Whether examples have left nothing in a temporary folder that later ones could find.
    pub fn is_clean(&self) -> bool {
        !self.is_temporary() || fs::read_dir(&self.work).is_ok_and(|mut it| it.next().is_none())
    }

    fn is_temporary(&self) -> bool {
        self.work.starts_with(&self.private)
    }

    /// A file of ours, which examples do not see in their folder.
    pub fn file(&self, name: &str) -> Scratch {
        Scratch {
            path: self.private.join(name),
            file: None,
        }
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        reaper::remove_folder(&self.private);
    }
}

/// A file that is written again and again, and made when first needed.
pub struct Scratch {
    path: PathBuf,
    file: Option<File>,
}

impl Scratch {
    /// Makes `text` all that the file holds, and returns its path.
    pub fn overwrite(&mut self, text: &str) -> io::Result<String> {
        let file = match &mut self.file {
            Some(file) => file,
            empty => empty.insert(File::create(&self.path)?),
        };
        // Emptying the file first would make some file systems write it to disk.
        file.write_all_at(text.as_bytes(), 0)?;
        file.set_len(text.len() as u64)?;
        Ok(self.path.to_string_lossy().into_owned())
    }
}
