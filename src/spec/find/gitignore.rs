//! What Git ignores, by the rules in `.gitignore` files.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::spec::Source;

/// The rules in force at one point of a walk, outermost first.
pub struct Ignored(Vec<Gitignore>);

impl Ignored {
    /// The rules from the top of the repository down to the parent of `root`, which is absolute.
    pub fn under(root: &Path) -> Self {
        let folders: Vec<&Path> = root.ancestors().collect();
        let top = folders.iter().position(|it| it.join(".git").exists());
        let mut ignored = Self(Vec::new());
        if let Some(top) = top {
            ignored.read(folders[top], ".git/info/exclude");
            folders[1..=top]
                .iter()
                .rev()
                .for_each(|it| ignored.enter(it));
        }
        ignored
    }

    /// Takes in the rules of a folder that the walk goes into.
    pub fn enter(&mut self, folder: &Path) {
        self.0.retain(|rules| folder.starts_with(rules.path()));
        self.read(folder, ".gitignore");
    }

    pub fn contains(&self, path: &Path, is_folder: bool) -> bool {
        let innermost_first = self.0.iter().rev().filter(|it| path.starts_with(it.path()));
        let mut matches = innermost_first.map(|rules| rules.matched(path, is_folder));
        matches
            .find(|it| !it.is_none())
            .is_some_and(|it| it.is_ignore())
    }

    fn read(&mut self, folder: &Path, file: &str) {
        let Ok(Ok(source)) = std::fs::read(folder.join(file)).map(Source::decode) else {
            return;
        };
        let mut rules = GitignoreBuilder::new(folder);
        for line in source.text.split(['\n', '\r']) {
            // Git also passes over a line that is no pattern.
            let _ = rules.add_line(None, line);
        }
        self.0.extend(rules.build());
    }
}
