//! The many names and prompts of well-known languages.

use std::sync::LazyLock;

use crate::check::Target;

pub const SHELL: &str = "sh";

/// A language, then its other names as fences and prompts have them.
const LANGUAGES: &[&str] = &[
    "sh bash zsh ksh dash shell shellscript shell-session shellsession sh-session bash-session \
     console terminal scrut",
    "python py python2 python3 py3 pycon pycon3 python-repl ipython ipython3 doctest testcode",
    "javascript js node nodejs node-repl mjs cjs",
    "typescript ts",
    "forth gforth 4th",
    "sql sqlite sqlite3",
    "postgresql postgres psql",
    "mysql mariadb",
    "tcl tclsh wish",
    "ruby rb irb pry",
    "haskell hs ghci prelude",
    "elixir iex",
    "clojure clj",
    "ocaml utop",
    "scheme racket guile",
    "lisp elisp emacs-lisp common-lisp",
    "julia jldoctest julia-repl",
    "powershell pwsh ps1",
    "bat batch cmd",
    "rust rs",
    "go golang",
    "cpp c++",
    "csharp cs c#",
    "java jshell",
    "c",
    "dc",
    "erlang",
    "factor",
    "fish",
    "kotlin",
    "lua",
    "perl",
    "php",
    "r",
    "scala",
    "swift",
];

/// Commands that give a line away as a shell's, whatever its prompt.
const SHELL_COMMANDS: &str = "apt apt-get brew cargo cd chmod curl docker gem git mkdir npm npx \
                              pip pip3 pnpm rm sudo wget yarn";

/// The usual name of the language that `name` stands for, if it is a well-known one.
pub fn named(name: &str) -> Option<&'static str> {
    // This is asked several times for each example.
    static USUAL: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
        let with_first = |names: &'static str| {
            let first = names.split(' ').next().unwrap_or(names);
            names.split(' ').map(move |name| (name, first))
        };
        LANGUAGES.iter().copied().flat_map(with_first).collect()
    });
    let name = name.trim_matches(['{', '}', '.']);
    let found = USUAL.iter().find(|(it, _)| it.eq_ignore_ascii_case(name));
    found.map(|(_, usual)| *usual)
}

/// The usual name of a language, or `name` itself if it is not well known.
pub fn usual(name: &str) -> &str {
    named(name).unwrap_or(name)
}

/// The language that `target` speaks, if it says.
pub fn of_target(target: &Target) -> Option<&str> {
    target.interpreter.name().map(usual)
}

/// What a prompt tells of the language after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prompt<'a> {
    /// It is this language's alone. The name may be an unknown one, as in `calc>`.
    Of(&'a str),
    /// It is this language's, and many others borrow it.
    Like(&'static str),
    Mute,
}

impl<'a> Prompt<'a> {
    pub fn read(prompt: &'a str) -> Self {
        let prompt = prompt.trim();
        match prompt {
            ">>>" => return Self::Like("python"),
            ">" => return Self::Like("javascript"),
            "%" | "#" | "❯" | "➜" => return Self::Of(SHELL),
            _ if prompt.starts_with("In [") => return Self::Of("python"),
            _ if prompt.starts_with("PS ") || prompt.contains(":\\") => return Self::Of(SHELL),
            _ if prompt.ends_with('$') => return Self::Of(SHELL),
            _ if prompt.contains('@') && prompt.ends_with(['%', '#']) => return Self::Of(SHELL),
            _ => {}
        }
        let stem = prompt
            .split(|it: char| it.is_ascii_punctuation() || it == ' ')
            .next();
        match stem.filter(|stem| stem.starts_with(char::is_alphabetic)) {
            Some(stem) => Self::Of(usual(stem)),
            None => Self::Mute,
        }
    }
}

/// Whether `code` starts like `npm install`.
pub fn is_shell_command(code: &str) -> bool {
    code.split_once(' ').is_some_and(|(first, rest)| {
        rest.starts_with(|it: char| it.is_ascii_alphabetic() || "-./~".contains(it))
            && SHELL_COMMANDS.split(' ').any(|command| command == first)
    })
}
