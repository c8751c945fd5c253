//! How a language's source code looks.

use std::borrow::Cow;

use crate::scan::CODE;
use crate::words::{Words, is_among};

/// Authors mislabel fences or leave them bare, so the reader mostly uses the words of all dialects
/// together. One that another dialect lists need not be repeated.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    /// The markers that start a comment.
    pub comments: Words,
    /// Words that start a declaration, which has no result.
    pub definitions: Words,
    /// Words that start a line in the middle of a statement, such as `else`.
    pub clauses: Words,
    /// Words that close a block on a line of their own.
    pub block_ends: Words,
    /// Functions that print.
    pub printers: Words,
    /// Its own words for constant values, beside the usual `true` and `nil`.
    pub constants: Words,
    /// Operands come first, so a word that prints ends its line, and lines build on each other.
    pub is_postfix: bool,
    /// In a postfix language, the words that end a line which leaves nothing for the next.
    pub statement_ends: Words,
    /// The word whose definition starts on this line.
    pub defined_word: Option<fn(&str) -> Option<&str>>,
    /// The words that an import may start with.
    pub import_keywords: Words,
    /// The part of a statement that holds the names that it imports, if it does nothing else.
    pub imported_names: Option<fn(&str) -> Option<&str>>,
    /// Its builtins that touch files, processes or the network, and so are never given generated
    /// operands. One that ends in `*` stands for all that start so.
    pub never_run: Words,
    /// Whether a command installs something.
    pub installs: fn(&str) -> bool,
    /// Whether a line is this language's, whatever prompt stands before it.
    pub gives_itself_away: fn(&str) -> bool,
    /// Source code, changed so that it means the same at the REPL. With `wants_value`, the document
    /// states the value of its last statement.
    pub for_repl: fn(code: &str, wants_value: bool) -> Cow<'_, str>,
}

impl Code {
    pub const NONE: Self = Self {
        comments: "",
        definitions: "",
        clauses: "",
        block_ends: "",
        printers: "",
        constants: "",
        is_postfix: false,
        statement_ends: "",
        defined_word: None,
        import_keywords: "",
        imported_names: None,
        never_run: "",
        installs: |_| false,
        gives_itself_away: |_| false,
        for_repl: |code, _| Cow::Borrowed(code),
    };

    pub fn is_never_run(&self, word: &str) -> bool {
        let word = word.to_lowercase();
        self.never_run.split_whitespace().any(|known| {
            let known = known.to_lowercase();
            known
                .strip_suffix('*')
                .map_or(word == known, |start| word.starts_with(start))
        })
    }
}

/// `code`, followed by the variable that it assigns last, if it ends in `name = …`. A comment on an
/// assignment states that variable's value. `declarations` may stand before the name.
pub fn with_assigned_value<'a>(code: &'a str, declarations: &str) -> Cow<'a, str> {
    match assigned_last(code, declarations) {
        Some(name) => format!("{code}\n{name}").into(),
        None => code.into(),
    }
}

fn assigned_last<'a>(code: &'a str, declarations: &str) -> Option<&'a str> {
    let starts_statement = |line: &&str| !line.starts_with([' ', '\t', ')', ']', '}', '#', '/']);
    let last = code
        .lines()
        .rfind(starts_statement)?
        .trim_end_matches([';', ' ']);
    let separator = CODE.unquoted(last).filter(|it| it.character == ';').last();
    let last = separator.map_or(last, |it| last[it.at + 1..].trim_start());
    let (target, value) = last.split_once('=')?;
    let target = target
        .strip_suffix(['-', '+', '*', '/'])
        .unwrap_or(target)
        .trim_end();
    let name = match target.split_once(' ') {
        Some((keyword, name)) if is_among(keyword, declarations) => name.trim_start(),
        _ => target,
    };
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || "_$".contains(c))
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_$.".contains(c));
    (is_name && !value.is_empty() && !value.starts_with(['=', '>'])).then_some(name)
}

/// Whether `names` can be the list in an import, with no other statement hidden in it.
pub fn is_list_of_names(names: &str) -> bool {
    !names.contains([';', '=', '"', '\''])
}

#[cfg(test)]
mod tests {
    use super::assigned_last;

    #[test]
    fn only_the_last_statement_assigns() {
        let assigned = |code| assigned_last(code, "let");
        assert_eq!(assigned("f(); let a = g('; b=1');"), Some("a"));
        assert_eq!(assigned("a.b += 1"), Some("a.b"));
        for code in [
            "a = 1; f(a)",
            "parse('text/html; charset=utf-8')",
            "a == 1",
            "a <= 1",
        ] {
            assert_eq!(assigned(code), None, "{code}");
        }
    }
}
