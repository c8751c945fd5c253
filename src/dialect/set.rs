//! The dialects that one document is read with: ours, and what its config adds.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use super::prompts::prompt_length;
use super::{Code, Dialect, Directives, Sign, WITH_FOLDERS, others};
use crate::words::{Words, is_among};

#[derive(Debug)]
pub struct Dialects {
    all: Vec<Dialect>,
    /// The place in `all` of each name and label.
    by_name: HashMap<&'static str, usize>,
    /// The places of those that have prompts of their own, which every line of code is tried with.
    with_prompts: Vec<usize>,
    /// Every sign that is some dialect's prompt, with that dialect's place.
    signs: Vec<(usize, Sign)>,
    lent: Vec<(&'static str, Arc<[&'static str]>)>,
    /// Every marker of a comment, longest first.
    pub comment_markers: Vec<&'static str>,
    /// These hold the words of the fields of [`Code`], over all dialects.
    definitions: String,
    clauses: String,
    block_ends: String,
    prefix_printers: String,
    postfix_printers: String,
    postfix_comments: String,
    statement_ends: String,
    import_keywords: String,
}

/// A `[dialect.NAME]` table of a config: a new language, or more about a known one.
#[derive(Default)]
pub struct Additions {
    pub name: String,
    pub aliases: Vec<String>,
    pub prompts: Vec<String>,
    pub second_prompts: Vec<String>,
    pub comments: Vec<String>,
    pub definitions: Vec<String>,
    pub printers: Vec<String>,
    pub never_run: Vec<String>,
}

impl Dialects {
    pub fn shipped() -> Arc<Self> {
        static SHIPPED: LazyLock<Arc<Dialects>> =
            LazyLock::new(|| Arc::new(Dialects::new([WITH_FOLDERS, others::ALL].concat())));
        Arc::clone(&SHIPPED)
    }

    /// These dialects with `additions`. Their few words are never freed, so that they can be of the
    /// same type as those that we ship.
    pub fn with(&self, additions: Additions) -> Self {
        let keep = |text: String| -> &'static str { text.leak() };
        let extend = |words: &mut Words, more: Vec<String>| {
            *words = keep(format!("{words} {}", more.join(" ")));
        };
        let mut all = self.all.clone();
        let name = additions.name.to_lowercase();
        let place = self.by_name.get(&*name).copied().unwrap_or_else(|| {
            all.push(Dialect::lesser_known(keep(name), "", ""));
            all.len() - 1
        });
        let dialect = &mut all[place];
        let aliases = additions.aliases.iter().map(|it| it.to_lowercase());
        extend(&mut dialect.aliases, aliases.collect());
        extend(&mut dialect.prompts.second, additions.second_prompts);
        extend(&mut dialect.code.comments, additions.comments);
        extend(&mut dialect.code.definitions, additions.definitions);
        extend(&mut dialect.code.printers, additions.printers);
        extend(&mut dialect.code.never_run, additions.never_run);
        let mut prompts = dialect.prompts.known.to_vec();
        prompts.extend(additions.prompts.into_iter().map(keep));
        dialect.prompts.known = prompts.leak();
        Self::new(all)
    }

    fn new(all: Vec<Dialect>) -> Self {
        let joined = |words: fn(&Code) -> Words| {
            let lists = all.iter().map(|it| words(&it.code));
            lists
                .filter(|it| !it.is_empty())
                .collect::<Vec<_>>()
                .join(" ")
        };
        let names = all.iter().enumerate().flat_map(|(place, dialect)| {
            let lists = [dialect.name, dialect.aliases, dialect.session_labels];
            lists
                .into_iter()
                .flat_map(str::split_whitespace)
                .map(move |name| (name, place))
        });
        let has_prompts = |place: &usize| {
            let prompts = &all[*place].prompts;
            !prompts.known.is_empty()
                || !prompts.touching.is_empty()
                || prompts.recognises.is_some()
        };
        let lent_by = |dialect: &Dialect| {
            let name = dialect.name;
            dialect
                .prompts
                .lent
                .split_whitespace()
                .map(move |prompt| (prompt, Arc::from([name])))
        };
        let markers = all
            .iter()
            .flat_map(|it| it.code.comments.split_whitespace());
        let mut comment_markers: Vec<&str> = markers.collect();
        comment_markers.sort_by_key(|marker| (std::cmp::Reverse(marker.len()), *marker));
        comment_markers.dedup();
        Self {
            by_name: names.collect(),
            lent: all.iter().flat_map(lent_by).collect(),
            with_prompts: (0..all.len()).filter(has_prompts).collect(),
            signs: all
                .iter()
                .enumerate()
                .flat_map(|(place, it)| it.prompts.signs.iter().map(move |sign| (place, *sign)))
                .collect(),
            comment_markers,
            definitions: joined(|it| it.definitions),
            clauses: joined(|it| it.clauses),
            block_ends: joined(|it| it.block_ends),
            prefix_printers: joined(|it| if it.is_postfix { "" } else { it.printers }),
            postfix_printers: joined(|it| if it.is_postfix { it.printers } else { "" }),
            postfix_comments: joined(|it| if it.is_postfix { it.comments } else { "" }),
            statement_ends: joined(|it| it.statement_ends),
            import_keywords: joined(|it| it.import_keywords),
            all,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Dialect> + Clone {
        self.all.iter()
    }

    /// The language that a label, a mark, a prompt or an interpreter means by `name`.
    pub fn find(&self, name: &str) -> Option<&Dialect> {
        let place = match name {
            "" => None,
            _ if name.bytes().any(|it| it.is_ascii_uppercase()) => {
                self.by_name.get(&*name.to_lowercase())
            }
            _ => self.by_name.get(name),
        };
        place.map(|&place| &self.all[place])
    }

    /// The usual name of a language, or `name` itself if the language is not known.
    pub fn usual_name<'a>(&self, name: &'a str) -> &'a str {
        self.find(name).map_or(name, |dialect| dialect.name)
    }

    pub fn is_shell(&self, name: &str) -> bool {
        self.find(name).is_some_and(|dialect| dialect.is_shell)
    }

    pub fn is_well_known(&self, name: &str) -> bool {
        self.find(name).is_some_and(|dialect| dialect.is_well_known)
    }

    /// The dialect that lists the prompt which `line` starts with, and that prompt's length.
    pub fn listed_prompt(&self, line: &str) -> Option<(&Dialect, usize)> {
        self.prompted().find_map(|dialect| {
            let known = dialect.prompts.known.iter().map(|it| (it, false));
            let touching = dialect.prompts.touching.iter().map(|it| (it, true));
            let mut patterns = known.chain(touching);
            Some((
                dialect,
                patterns.find_map(|(it, may_touch)| prompt_length(it, line, may_touch))?,
            ))
        })
    }

    /// The dialect that recognises all of `text` as its prompt.
    pub fn recognising(&self, text: &str) -> Option<&Dialect> {
        self.prompted().find(|it| {
            it.prompts
                .recognises
                .is_some_and(|recognises| recognises(text))
        })
    }

    pub fn is_sign(&self, text: &str) -> bool {
        self.with_sign(text).next().is_some()
    }

    pub fn with_sign(&self, text: &str) -> impl Iterator<Item = (&Dialect, &Sign)> {
        let signs = self.signs.iter().filter(move |(_, sign)| sign.text == text);
        signs.map(|(place, sign)| (&self.all[*place], sign))
    }

    /// The name of the dialect from which other languages borrow this prompt, as a list of one. It is
    /// shared, since every example of a long session holds it.
    pub fn lender(&self, prompt: &str) -> Option<Arc<[&'static str]>> {
        let (_, lender) = self.lent.iter().find(|(lent, _)| *lent == prompt)?;
        Some(Arc::clone(lender))
    }

    fn prompted(&self) -> impl Iterator<Item = &Dialect> {
        self.with_prompts.iter().map(|&place| &self.all[place])
    }

    pub fn starts_definition(&self, word: &str) -> bool {
        is_among(word, &self.definitions)
    }

    pub fn starts_clause(&self, word: &str) -> bool {
        is_among(word, &self.clauses)
    }

    pub fn ends_block(&self, word: &str) -> bool {
        is_among(word, &self.block_ends)
    }

    pub fn is_printer(&self, function: &str) -> bool {
        is_among(function, &self.prefix_printers)
    }

    pub fn is_postfix_printer(&self, word: &str) -> bool {
        is_among(word, &self.postfix_printers)
    }

    pub fn is_postfix_comment(&self, marker: &str) -> bool {
        is_among(marker, &self.postfix_comments)
    }

    pub fn ends_postfix_statement(&self, word: &str) -> bool {
        is_among(word, &self.statement_ends)
    }

    pub fn may_start_import(&self, word: &str) -> bool {
        is_among(word, &self.import_keywords)
    }

    /// Whether a line of `text` starts a definition of `word`, in any language.
    pub fn is_defined_in(&self, text: &str, word: &str) -> bool {
        let mut readers = self.iter().filter_map(|it| it.code.defined_word);
        readers.any(|defined| {
            text.lines()
                .filter_map(defined)
                .any(|it| it.eq_ignore_ascii_case(word))
        })
    }

    pub fn directives_in(&self, code: &str) -> Directives {
        // Only a dialect with a folder has code, and this is asked for every example.
        let mut readers = WITH_FOLDERS.iter().filter_map(|it| it.answers.directives);
        readers.find_map(|read| read(code)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_languages_share_a_name() {
        let dialects = Dialects::shipped();
        for dialect in dialects.iter() {
            let names = [dialect.name, dialect.aliases, dialect.session_labels];
            for name in names.into_iter().flat_map(str::split_whitespace) {
                assert_eq!(dialects.usual_name(name), dialect.name);
            }
        }
    }
}
