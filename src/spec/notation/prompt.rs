//! The prompts of shells and REPLs.

use super::super::markdown::CodeLine;
use super::super::text::is_among;
use super::value::{is_concrete, literal_length};

/// The start of a line that a person typed on.
#[derive(Clone, Copy)]
pub struct Prompt<'a> {
    /// As it stands, without the space after it.
    pub text: CodeLine<'a>,
    pub kind: PromptKind,
    pub code: CodeLine<'a>,
    habit: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PromptKind {
    /// `>>>`.
    Doctest,
    /// `$`, alone or after a user, host or folder.
    Shell,
    /// One that nothing but a prompt looks like: `sqlite>`, `irb(main):001:0>`, `In [1]:`.
    Named,
    /// A symbol that code or output may start with too: `>`, `%`, `#`, `?`.
    Symbol,
}

/// Prompts that follow no pattern.
const IRREGULAR: [&str; 14] = [
    "?-",
    "| ?-",
    "utop #",
    "IN: scratchpad",
    "( scratchpad )",
    "sage:",
    "(gdb)",
    "(lldb)",
    "(Pdb)",
    "php >",
    "gp >",
    "irb >",
    "λ",
    "λ:",
];

const SYMBOLS: [&str; 20] = [
    "D", ">", ">>", "%", "#", "*", "?", "~>", "=>", "-->", "-", "»", "›", "▶", "►", "▸", "➤", "≫",
    "⟩", "〉",
];

/// The most words that a prompt has.
const MAX_WORDS: usize = 4;

impl<'a> Prompt<'a> {
    /// The prompt that `line` starts with: one that is known, or the document's own `habit`.
    pub fn on(line: CodeLine<'a>, habit: Option<&'a str>) -> Option<Self> {
        let line = line.dedented(usize::MAX);
        let with = |prompt: &str, kind| {
            let code = line.after_marker(prompt)?;
            Some(Self {
                text: line.before(prompt.len()),
                kind,
                code,
                habit,
            })
        };
        if line.text.starts_with(">>> ") || line.text.trim_end() == ">>>" {
            return with(">>>", PromptKind::Doctest);
        }
        if let Some(tight) = tight_prompt(line.text).filter(|&text| {
            matches!(text, "q)" | "GS>") || text.starts_with("GS<") || habit == Some(text)
        }) {
            let (text, code) = (
                line.before(tight.len()),
                line.after(tight.len()).dedented(1),
            );
            return Some(Self {
                text,
                kind: PromptKind::Named,
                code,
                habit,
            });
        }
        let is_habit = |text| habit.is_some_and(|habit| shape(text).eq(habit.chars()));
        let named = |text| {
            with(
                text,
                if is_habit(text) {
                    PromptKind::Named
                } else {
                    kind_of(text)?
                },
            )
        };
        (["$", "❯", "➜"]
            .iter()
            .find_map(|prompt| with(prompt, PromptKind::Shell)))
        .or_else(|| {
            IRREGULAR
                .iter()
                .find_map(|prompt| with(prompt, PromptKind::Named))
        })
        .or_else(|| {
            let mut symbols = SYMBOLS.iter().filter(|&&symbol| habit != Some(symbol));
            symbols.find_map(|prompt| with(prompt, PromptKind::Symbol))
        })
        .or_else(|| beginnings(line.text).find_map(named))
    }

    /// The prompt on `line`, if it is one in the session that this one belongs to.
    pub fn next(&self, line: CodeLine<'a>) -> Option<Self> {
        if self.kind == PromptKind::Doctest && !line.text.trim_start().starts_with(">>>") {
            return None;
        }
        let next = Self::on(line, self.habit)?;
        let program = || self.code.text.split(' ').next().unwrap_or_default();
        let starts_a_repl =
            || !self.code.text.trim().contains(' ') && !self.code.text.contains("<<");
        let only_prints = || {
            is_among(program(), "cat echo printf grep head tail diff")
                || self.code.text.contains(next.text.text)
        };
        // Build tools announce their steps with `>`, and `curl -v` its requests.
        let is_typed = || {
            let is_next_line = line.start <= self.code.end() + "\r\n".len();
            let is_listing = next.code.text.split_whitespace().nth(1) == Some("|");
            (is_next_line || is_concrete(next.code.text))
                && !is_listing
                && !self.code.text.contains(['|', '<'])
                && !only_prints()
                && !is_among(program(), "npm yarn pnpm curl git gradle ./gradlew")
        };
        let is_numbered = || next.name() == ">";
        let counts = match (self.kind, next.kind) {
            (PromptKind::Symbol, PromptKind::Symbol) => next.text.text == self.text.text,
            (PromptKind::Shell, PromptKind::Symbol) => {
                is_among(next.text.text, "> >> %") && (starts_a_repl() || is_typed())
            }
            (PromptKind::Shell, PromptKind::Named | PromptKind::Doctest) => {
                !only_prints() && (!is_numbered() || starts_a_repl())
            }
            (PromptKind::Named, PromptKind::Named) => {
                let is_namespace = |prompt: &Self| {
                    let text = prompt.text.text;
                    text.ends_with("=>") || text.ends_with("=#") || text == "user>"
                };
                next.name() == self.name()
                    || next.is_unmistakable()
                    || is_namespace(self) && is_namespace(&next)
            }
            (PromptKind::Named, PromptKind::Symbol) => false,
            (PromptKind::Symbol | PromptKind::Named, PromptKind::Shell) => line.indent() == 0,
            (PromptKind::Symbol, PromptKind::Named) => next.is_unmistakable(),
            _ => true,
        };
        counts.then_some(next)
    }

    /// Whether it is a prompt even in the middle of other text, as `x>` and `key=>` may not be.
    pub fn is_unmistakable(&self) -> bool {
        let text = self.text.text;
        self.kind == PromptKind::Named
            && self.name().len() > "x>".len()
            && (!text.ends_with("=>") || text == "user=>")
    }

    /// Without what changes from line to line: `irb>` for `irb(main):001:0>`.
    pub fn name(&self) -> String {
        let text = self.text.text;
        match self.kind {
            PromptKind::Doctest | PromptKind::Symbol => text.to_owned(),
            PromptKind::Shell => "$".to_owned(),
            PromptKind::Named if text.starts_with("In [") => "In:".to_owned(),
            PromptKind::Named if !IRREGULAR.contains(&text) && text.ends_with(['>', '*']) => {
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
            PromptKind::Named => shape(text).collect(),
        }
    }
}

/// A name and a closing sign at the start of `line`, be there a space after them or not.
pub fn tight_prompt(line: &str) -> Option<&str> {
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

pub fn shape(prompt: &str) -> impl Iterator<Item = char> {
    prompt.chars().filter(|c| !c.is_ascii_digit())
}

/// The kind of a prompt that carries a name.
fn kind_of(text: &str) -> Option<PromptKind> {
    const MAX_LENGTH: usize = 80;
    let last = text
        .chars()
        .next_back()
        .filter(|_| text.len() <= MAX_LENGTH)?;
    let body = &text[..text.len() - last.len_utf8()];
    let is_number =
        |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let between = |open: &str, close: &str| {
        body.strip_prefix(open)
            .and_then(|rest| rest.strip_suffix(close))
    };
    match last {
        '$' | '#' | '%' if is_shell_place(body, last) => Some(PromptKind::Shell),
        '#' => body
            .strip_suffix('=')
            .is_some_and(is_name)
            .then_some(PromptKind::Named),
        '>' if body.starts_with("PS ") || body.get(1..3) == Some(":\\") => Some(PromptKind::Shell),
        '>' | '❯' | '»' | '›' if is_repl_name(body) => Some(PromptKind::Named),
        '*' if body.starts_with("irb(") => Some(PromptKind::Named),
        ':' => between("In [", "]")
            .is_some_and(is_number)
            .then_some(PromptKind::Named),
        '=' => between("In[", "]:")
            .is_some_and(is_number)
            .then_some(PromptKind::Named),
        ')' => between("(%i", "")
            .is_some_and(is_number)
            .then_some(PromptKind::Named),
        _ => None,
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

/// `user@host:~`, `[user@host dir]`, `(venv) `, `bash-5.1` or `~/src`.
fn is_shell_place(text: &str, sign: char) -> bool {
    let words = text.split(' ').count();
    let has_host = text.split_once('@').is_some_and(|(user, host)| {
        user.ends_with(char::is_alphanumeric) && host.starts_with(char::is_alphanumeric)
    }) && !text.contains(['=', '"', '\'', '<', '{']);
    if has_host {
        return !text.ends_with(' ') && (words <= 2 || text.ends_with(']'))
            || sign == '%' && words == 3;
    }
    let is_environment = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(") "))
        .is_some_and(is_name);
    let is_folder = text.starts_with("~/")
        || text.trim_end() == "~"
        || text.starts_with('[') && text.ends_with(']') && text.contains(['/', '~']);
    let is_shell = is_among(
        text.split('-').next().unwrap_or_default(),
        "bash sh zsh ksh shell",
    );
    sign == '$' && (is_environment || is_folder && words <= 2 || is_shell)
}

/// What stands before the `>` of `ghci>`, `user=>`, `1>`, `[1] pry(main)>` or `Prelude Data.List>`.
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
    let is_module =
        |word: &&str| is_word(word) && word.trim_start_matches('*').starts_with(char::is_uppercase);
    match words[..] {
        ["help?" | "%" | "$" | ":"] => true,
        // Some calculators show their stack in the prompt.
        _ if literal_length(text) == Some(text.len()) && text.starts_with('[') => true,
        [name] => is_word(name) || name.strip_prefix("#;").is_some_and(is_counter),
        [project, "pkg"] => project.starts_with('('),
        [counter, "]="] => is_counter(counter),
        [counter, name] if counter.starts_with('[') => is_counter(counter) && is_word(name),
        [name, counter, ""] => {
            is_counter(counter) && (counter.starts_with(':') || name == "CL-USER")
        }
        ["MariaDB", _] | [_, "[direct:", _, _] => true,
        [first, ..] => {
            (first == "Prelude" || first.starts_with('*')) && words.iter().all(is_module)
        }
        [] => false,
    }
}
