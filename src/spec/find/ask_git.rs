//! What Git ignores, by its own account. This stands in where the `ignore` crate, with the eight
//! that it needs, would weigh on a build script.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Empty outside a repository, and on a machine without Git.
pub struct Ignored(HashSet<PathBuf>);

impl Ignored {
    pub fn under(root: &Path) -> Self {
        let listing = Command::new("git")
            .args(["ls-files", "-z", "--others", "--ignored"])
            .args(["--exclude-standard", "--directory"])
            .current_dir(root)
            // A hook's variables are relative to the folder that the hook started in.
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE")
            .env_remove("GIT_WORK_TREE")
            .output();
        let listing = listing.map(|it| it.stdout).unwrap_or_default();
        let names = String::from_utf8_lossy(&listing);
        Self(
            names
                .split_terminator('\0')
                .map(|it| root.join(it))
                .collect(),
        )
    }

    /// Git has read every folder's rules already.
    pub fn enter(&mut self, _folder: &Path) {}

    pub fn contains(&self, path: &Path, _is_folder: bool) -> bool {
        self.0.contains(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "needs git"]
    fn git_tells_what_is_ignored() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        std::fs::create_dir(root.join("out")).unwrap();
        for name in [".gitignore", "out/a.md", "b.md", "c.md"] {
            std::fs::write(root.join(name), "out\nb.md\n").unwrap();
        }
        let mut init = Command::new("git");
        init.args(["init", "-q"]).env_remove("GIT_DIR");
        assert!(init.current_dir(root).status().unwrap().success());
        let ignored = Ignored::under(root);
        let found = ["out", "b.md", "c.md"].map(|it| ignored.contains(&root.join(it), false));
        assert_eq!(found, [true, true, false]);
    }
}
