//! The prompts of shells and REPLs.

use crate::dialect::{Dialect, Dialects, MAX_PROMPT_BYTES, Opening, Prompts};
use crate::spec::PromptOwner;
use crate::spec::markdown::CodeLine;
use crate::spec::notation::value::is_concrete;
use crate::words::{first_word, is_among, is_exactly_among, is_plain_name};

pub const DOCTEST_PROMPT: &str = ">>>";

/// Prompts of no language in particular, which count at the top of any block.
pub const COMMON_SIGNS: &str = "> >> ~> » › ▶ ► ▸ ➤ ≫ ⟩ 〉";

/// The most words that a prompt has.
const MAX_WORDS: usize = 4;

/// Finds the prompts of one document.
#[derive(Clone, Copy)]
pub struct PromptReader<'a> {
    pub dialects: &'a Dialects,
    /// The prompt that only this document has, without its digits.
    pub learned: Option<&'a str>,
}

/// The start of a line that a person typed on.
#[derive(Clone, Copy)]
pub struct Prompt<'a> {
    /// As it stands, without the space after it.
    pub text: CodeLine<'a>,
    pub kind: PromptKind,
    pub code: CodeLine<'a>,
    /// The dialect that has it among its prompts.
    listed_by: Option<&'a Dialect>,
    pub is_learned: bool,
    pub reader: PromptReader<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PromptKind {
    /// `>>>`.
    Doctest,
    /// `$`, alone or after a user, host or folder.
    Shell,
    /// One that nothing but a prompt looks like: `sqlite>`, `irb(main):001:0>`, `In [1]:`.
    Named,
    /// A sign that code or output may start with too: `>`, `%`, `#`, `?`.
    Sign,
}

impl<'a> PromptReader<'a> {
    /// For the prompts that are known before a document is read.
    pub fn known(dialects: &'a Dialects) -> Self {
        Self {
            dialects,
            learned: None,
        }
    }

    /// The prompt that `line` starts with.
    pub fn on(self, line: CodeLine<'a>) -> Option<Prompt<'a>> {
        let line = line.dedented(usize::MAX);
        let prompt = |length: usize, kind, listed_by| {
            let rest = line.after(length);
            Prompt {
                text: line.before(length),
                kind,
                code: rest.after_marker("").unwrap_or(rest),
                listed_by,
                is_learned: false,
                reader: self,
            }
        };
        let listed = |dialect: &'a Dialect, length| {
            let kind = if dialect.is_shell {
                PromptKind::Shell
            } else {
                PromptKind::Named
            };
            prompt(length, kind, Some(dialect))
        };
        let learned = |length| Prompt {
            is_learned: true,
            ..prompt(length, PromptKind::Named, None)
        };
        let first = line.text.split([' ', '\t', '\u{a0}']).next()?;
        if first == DOCTEST_PROMPT {
            return Some(prompt(first.len(), PromptKind::Doctest, None));
        }
        if let Some((dialect, length)) = self.dialects.listed_prompt(line.text) {
            return Some(listed(dialect, length));
        }
        if let Some(text) = touching_prompt(line.text).filter(|&text| self.learned == Some(text)) {
            // `> 1` has a known prompt, even where the document also writes `>1`.
            return Some(Prompt {
                is_learned: first != ">",
                ..learned(text.len())
            });
        }
        if self.learned != Some(first) && self.is_sign(first) {
            return Some(prompt(first.len(), PromptKind::Sign, None));
        }
        beginnings(line.text).find_map(|text| {
            if self
                .learned
                .is_some_and(|learned| without_digits(text).eq(learned.chars()))
            {
                Some(learned(text.len()))
            } else if let Some(dialect) = self.dialects.recognising(text) {
                Some(listed(dialect, text.len()))
            } else {
                is_named(text).then(|| prompt(text.len(), PromptKind::Named, None))
            }
        })
    }

    fn is_sign(self, word: &str) -> bool {
        is_exactly_among(word, COMMON_SIGNS) || self.dialects.is_sign(word)
    }
}

impl<'a> Prompt<'a> {
    /// The prompt on `line`, if it is one in the session that this one belongs to.
    pub fn next(&self, line: CodeLine<'a>) -> Option<Self> {
        if self.kind == PromptKind::Doctest && !line.text.trim_start().starts_with(DOCTEST_PROMPT) {
            return None;
        }
        let next = self.reader.on(line)?;
        let program = || first_word(self.code.text);
        let own = self.listed_by.map_or(&Prompts::NONE, |it| &it.prompts);
        let starts_a_repl =
            || !self.code.text.trim().contains(' ') && !self.code.text.contains("<<");
        let only_prints =
            || is_among(program(), own.quoting_commands) || self.code.text.contains(next.text.text);
        let is_typed = || {
            let is_next_line = line.start <= self.code.end() + "\r\n".len();
            let is_listing = next.code.text.split_whitespace().nth(1) == Some("|");
            (is_next_line || is_concrete(next.code.text))
                && !is_listing
                && !self.code.text.contains(['|', '<'])
                && !only_prints()
                && !is_among(program(), own.announcing_commands)
        };
        let is_numbered = || next.name() == ">";
        let counts = match (self.kind, next.kind) {
            (PromptKind::Sign, PromptKind::Sign) => next.text.text == self.text.text,
            (PromptKind::Shell, PromptKind::Sign) => {
                is_among(next.text.text, "> >> %") && (starts_a_repl() || is_typed())
            }
            (PromptKind::Shell, PromptKind::Named | PromptKind::Doctest) => {
                !only_prints() && (!is_numbered() || starts_a_repl())
            }
            (PromptKind::Named, PromptKind::Named) => {
                let is_namespace = |prompt: &Self| {
                    let text = prompt.text.text;
                    text.ends_with("=>") || text.ends_with("=#")
                };
                next.name() == self.name()
                    || next.is_unmistakable()
                    || is_namespace(self) && is_namespace(&next)
            }
            (PromptKind::Named, PromptKind::Sign) => false,
            (PromptKind::Sign | PromptKind::Named, PromptKind::Shell) => line.indent() == 0,
            (PromptKind::Sign, PromptKind::Named) => next.is_unmistakable(),
            _ => true,
        };
        counts.then_some(next)
    }

    /// Whether it is a prompt even in the middle of other text, as `x>` and `key=>` may not be.
    pub fn is_unmistakable(&self) -> bool {
        let text = self.text.text;
        self.kind == PromptKind::Named
            && self.name().len() > "x>".len()
            && (!text.ends_with("=>") || self.listed_by.is_some())
    }

    /// Without what changes from line to line: `irb>` for `irb(main):001:0>`.
    pub fn name(&self) -> String {
        let text = self.text.text;
        match self.kind {
            PromptKind::Doctest | PromptKind::Sign => text.to_owned(),
            PromptKind::Shell => "$".to_owned(),
            PromptKind::Named if text.ends_with(['>', '*']) => {
                let name =
                    text.trim_start_matches(|c: char| c.is_ascii_digit() || "[] ".contains(c));
                let name = name
                    .split(['(', '[', ':', '<', '>'])
                    .next()
                    .unwrap_or_default();
                format!(
                    "{}>",
                    name.trim_end_matches(|c: char| c == ' ' || c.is_ascii_digit())
                )
            }
            PromptKind::Named => without_digits(text).collect(),
        }
    }

    /// The dialect that lists this prompt, or that it names as `sqlite>` does.
    pub fn dialect(&self) -> Option<&'a Dialect> {
        let is_named = self.kind == PromptKind::Named;
        let named = || {
            self.reader
                .dialects
                .find(language_in(&is_named.then(|| self.name())?)?)
        };
        self.listed_by.or_else(named)
    }

    /// The dialects for which this sign opens a session, in a fence labelled `label`.
    pub fn opened_for<'b>(
        &self,
        label: &'b str,
        is_first: bool,
        following: &'b [CodeLine<'b>],
    ) -> impl Iterator<Item = &'a Dialect> {
        let line = |index: usize| following.get(index).map_or("", |line| line.text);
        let (sign, code, following) = (self.text.text, self.code.text.trim(), [line(0), line(1)]);
        self.reader
            .dialects
            .with_sign(sign)
            .filter_map(move |(dialect, sign)| {
                let opening = Opening {
                    code,
                    label: dialect.relation_to(label),
                    is_first,
                    following,
                };
                (sign.opens_session)(&opening).then_some(dialect)
            })
    }

    /// Whose prompt it is, in a fence labelled `label` and above the lines `following`.
    pub fn owner(&self, label: &str, following: &[CodeLine<'_>]) -> PromptOwner {
        let dialects = self.reader.dialects;
        if let Some(lender) = dialects.lender(self.text.text) {
            return PromptOwner::Shared(lender);
        }
        let name = self.name();
        if self.kind == PromptKind::Sign || name == ">" {
            return self.owner_of_sign(&name, label, following);
        }
        // A learned prompt such as `box$` is a shell's too.
        let shell = || {
            dialects
                .iter()
                .find(|it| it.is_shell)
                .filter(|_| name.ends_with('$'))
        };
        let language = shell()
            .or_else(|| self.dialect())
            .map(|it| it.name)
            .or(language_in(&name));
        language.map_or(PromptOwner::Anyone, |it| PromptOwner::Only(it.to_owned()))
    }

    fn owner_of_sign(&self, sign: &str, label: &str, following: &[CodeLine<'_>]) -> PromptOwner {
        let dialects = self.reader.dialects;
        let labelled = dialects.find(label);
        // Any session may be labelled as a shell's, so only another label outweighs what the code
        // shows.
        if labelled.is_none_or(|it| it.is_shell)
            && let Some(dialect) = dialects
                .iter()
                .find(|it| (it.code.gives_itself_away)(self.code.text))
        {
            return PromptOwner::Only(dialect.name.to_owned());
        }
        let users: Vec<_> = dialects.with_sign(sign).map(|(it, _)| it.name).collect();
        let openers: Vec<_> = self
            .opened_for(label, true, following)
            .map(|it| it.name)
            .collect();
        match labelled.filter(|it| users.contains(&it.name)) {
            _ if users.is_empty() => PromptOwner::Anyone,
            Some(dialect) => PromptOwner::Shared([dialect.name].into()),
            None if openers.is_empty() => PromptOwner::Shared(users.into()),
            None => PromptOwner::Shared(openers.into()),
        }
    }
}

/// A name and a closing sign at the start of `line`, be there a space after them or not.
pub fn touching_prompt(line: &str) -> Option<&str> {
    if line.starts_with('>') && !line.starts_with(">>") {
        return Some(">");
    }
    let rest = line
        .strip_prefix(char::is_alphabetic)?
        .trim_start_matches(|c: char| c.is_alphanumeric() || c == '<');
    rest.starts_with(['>', ')'])
        .then(|| &line[..=line.len() - rest.len()])
}

/// The first word of `line`, its first two, and so on.
pub fn beginnings(line: &str) -> impl Iterator<Item = &str> {
    let ends = line
        .match_indices(' ')
        .map(|(end, _)| end)
        .chain([line.len()]);
    ends.take(MAX_WORDS).map(|end| &line[..end])
}

pub fn without_digits(prompt: &str) -> impl Iterator<Item = char> {
    prompt.chars().filter(|c| !c.is_ascii_digit())
}

/// The word that a prompt such as `calc>` starts with.
fn language_in(prompt: &str) -> Option<&str> {
    let word = prompt
        .split(|c: char| c.is_ascii_punctuation() || c == ' ')
        .next()?;
    word.starts_with(char::is_alphabetic).then_some(word)
}

/// Whether `text` is a name and a closing sign, as `calc>` and `shop=#` are, or a lambda.
fn is_named(text: &str) -> bool {
    text.len() <= MAX_PROMPT_BYTES
        && (text
            .strip_suffix(['>', '❯', '»', '›'])
            .is_some_and(is_repl_name)
            || text.strip_suffix("=#").is_some_and(is_plain_name)
            || matches!(text, "λ" | "λ:"))
}

/// What stands before the `>` of `ghci>`, `user=>`, `1>`, `[1] pry(main)>` or `calc :1 >`.
fn is_repl_name(text: &str) -> bool {
    let words: Vec<&str> = text.split(' ').collect();
    let is_counter = |word: &str| word.trim_matches(['[', ']', ':']).parse::<u32>().is_ok();
    let is_word = |word: &str| {
        let word = word.trim_end_matches(['=', '>']).trim_start_matches('*');
        word.starts_with(|c: char| c.is_alphanumeric() || "([".contains(c) || !c.is_ascii())
            && !word.ends_with(['-', '/'])
            && word
                .chars()
                .all(|c| c.is_alphanumeric() || "_-.:()[]@/~+#".contains(c) || !c.is_ascii())
            && word.matches(['(', '[']).count() == word.matches([')', ']']).count()
    };
    match words[..] {
        ["%" | "$" | ":"] => true,
        [name] => is_word(name),
        [counter, name] => counter.starts_with('[') && is_counter(counter) && is_word(name),
        [_, counter, ""] => counter.starts_with(':') && is_counter(counter),
        _ => false,
    }
}
