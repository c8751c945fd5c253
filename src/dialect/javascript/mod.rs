//! JavaScript, as Node runs it.

use std::borrow::Cow;

use super::code::{is_list_of_names, with_assigned_value};
use super::{Answers, Code, Dialect, Launch, Prompts, Recipe, ShownError, Sign};

pub const DIALECT: Dialect = Dialect {
    session_labels: "node-repl",
    prompts: Prompts {
        signs: &[Sign::GREATER_THAN],
        ..Prompts::NONE
    },
    code: Code {
        comments: "// /*",
        definitions: "function class var let const export",
        clauses: "catch",
        printers: "log alert",
        never_run: "eval require import fetch fs.* fsPromises.* child_process.* process.* net.* \
            http* dgram.* dns.* tls.* cluster.*",
        import_keywords: "import const let var",
        imported_names: Some(imported_names),
        for_repl,
        ..Code::NONE
    },
    answers: Answers {
        void: Some("undefined"),
        noise: Some("[Object: null prototype] "),
        show_error: |message| format!("Uncaught {message}"),
        read_error: |result, _| ShownError::Exactly(without_frames(result)),
        ..Answers::PLAIN
    },
    launch: Some(Launch {
        launchers: "npx",
        extension: ".js",
        options_with_values: "-r --require --import",
        module_path: Some(("NODE_PATH", "node_modules")),
        ..Launch::new("node", "node nodejs", recipe)
    }),
    ..Dialect::well_known("javascript", "js jsx mjs cjs node nodejs", "")
};

fn recipe() -> Recipe {
    let arguments = ["-e", "{driver}", "{marker}", "{commands}", "{folder}"];
    Recipe::driven(include_str!("driver.js"), &arguments, "{file}")
}

fn imported_names(code: &str) -> Option<&str> {
    let (keyword, rest) = code.split_once(' ')?;
    let (names, after) = match rest.split_once(" from ").filter(|_| keyword == "import") {
        Some((names, module)) => (names, after_module(module)?),
        None => {
            let (names, call) = rest.split_once("= require(")?;
            let is_path = |c: char| c.is_alphanumeric() || "._$".contains(c);
            (
                names,
                after_module(call)?
                    .strip_prefix(')')?
                    .trim_start_matches(is_path),
            )
        }
    };
    let after = after.trim_start_matches([';', ' ']);
    (is_list_of_names(names) && (after.is_empty() || after.starts_with("//"))).then_some(names)
}

/// What follows a quoted name or path. A URL is neither: nothing is fetched on a guess.
fn after_module(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (module, rest) = text[1..].split_once(quote)?;
    (!module.trim_start_matches("node:").contains(':')).then_some(rest)
}

fn for_repl(code: &str, wants_value: bool) -> Cow<'_, str> {
    match wants_value {
        // The prompt abbreviates deep and long values, unless this last line tells our driver not
        // to.
        true => format!("{}\n// in full", with_assigned_value(code, "const let var")).into(),
        false => code.into(),
    }
}

/// A transcript without the word before an error and the frames after it.
fn without_frames(transcript: &str) -> String {
    let lines = transcript
        .lines()
        .take_while(|line| !line.starts_with("    at "));
    let lines = lines.filter(|line| !["Uncaught:", "Thrown:"].contains(line));
    let lines = lines.map(|line| line.strip_prefix("Uncaught ").unwrap_or(line));
    lines.collect::<Vec<_>>().join("\n")
}
