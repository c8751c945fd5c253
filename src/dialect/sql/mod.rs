//! SQL, as SQLite runs it.

use super::prompts::lines_through;
use super::{Code, Dialect, Launch, Prompts, Recipe, Sign};
use crate::words::{first_word, is_among};

pub const DIALECT: Dialect = Dialect {
    prompts: Prompts {
        // DuckDB's prompt.
        signs: &[Sign {
            text: "D",
            opens_session: |line| {
                line.is_first && is_among(first_word(line.code), "select create from with")
            },
        }],
        rest_of_statement: Some(rest_of_query),
        ..Prompts::NONE
    },
    code: Code {
        comments: "--",
        never_run: "load_extension readfile writefile edit attach vacuum",
        clauses: "where join limit",
        ..Code::NONE
    },
    launch: Some(Launch {
        takes_libraries: true,
        ..Launch::new("sqlite3", "sqlite", recipe)
    }),
    ..Dialect::well_known("sql", "sqlite sqlite3", "")
};

fn recipe() -> Recipe {
    Recipe {
        arguments: vec!["-batch".into()],
        // Read from a file, a statement that is never closed cannot swallow the marker.
        send: Some(".read '{file}'".into()),
        marker: Some(".print {marker}".into()),
        error: Some("^(Parse error|Runtime error|Error):".into()),
        ignore: Some(r" near line \d+".into()),
        ..Recipe::default()
    }
}

/// After a database's named prompt, a query goes on up to its semicolon.
pub(super) fn rest_of_query(prompt: &str, code: &str, rest: &[&str]) -> Option<usize> {
    let is_query = is_among(first_word(code), "select create insert update delete with");
    (is_query && prompt.contains(char::is_alphabetic) && !code.contains(';'))
        .then(|| lines_through(rest, |line| line.ends_with(';')))
}
