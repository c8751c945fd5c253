//! Replaces a person's file so that a reader sees the old one or the new one, never half.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Tells apart the temporary files of one process, whose threads may write at once.
static WRITES: AtomicUsize = AtomicUsize::new(0);

/// Writes beside `path` and renames over it. A symbolic link stays one, and the mode is kept.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let (process, write) = (std::process::id(), WRITES.fetch_add(1, Ordering::Relaxed));
    let temporary = real.with_file_name(format!(".stackspec-{process}-{write}.tmp"));
    let mut file = File::create_new(&temporary)?;
    let written = (|| {
        if let Ok(metadata) = fs::metadata(&real) {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                // Only root may give a file away, and it is root who would otherwise take it.
                let _ = fchown(&file, Some(metadata.uid()), Some(metadata.gid()));
            }
            file.set_permissions(metadata.permissions())?;
        }
        file.write_all(bytes)?;
        file.sync_all()?;
        fs::rename(&temporary, &real)
    })();
    if written.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    written
}
