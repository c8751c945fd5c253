//! Ruby, with the sessions of irb and pry.

use super::{Code, Dialect, Prompts};
use crate::words::first_word;

pub const DIALECT: Dialect = Dialect {
    session_labels: "irb pry",
    prompts: Prompts {
        known: &["irb >", "irb({word}*"],
        continues: Some(continued_code),
        ..Prompts::NONE
    },
    code: Code {
        comments: "#",
        never_run: "system exec spawn fork open eval load require File.* FileUtils.* Dir.* IO.* \
            Process.*",
        definitions: "module require",
        clauses: "elsif rescue ensure when",
        block_ends: "end",
        printers: "puts p pp",
        ..Code::NONE
    },
    ..Dialect::well_known("ruby", "rb", "")
};

/// irb ends its prompt with `*` or an open quote on the lines of a statement but the last. pry ends
/// it with `*` on all but the first.
fn continued_code<'a>(above: &str, line: &'a str) -> Option<&'a str> {
    let prompt = first_word(line);
    if !prompt.starts_with("irb") {
        return line
            .split_once(")* ")
            .filter(|(prompt, _)| prompt.contains("pry("))
            .map(|(_, code)| code);
    }
    let goes_on =
        first_word(above.trim_start()).ends_with('*') || prompt.ends_with(['*', '"', '\'']);
    goes_on.then(|| line.get(prompt.len() + 1..).unwrap_or_default())
}
