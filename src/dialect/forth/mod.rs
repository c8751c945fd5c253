//! Forth, as gforth runs it.

use super::{
    Acknowledgement, Answers, Code, Dialect, Launch, Literals, Prompts, Recipe, ShownError,
};

const ACKNOWLEDGEMENT: Acknowledgement = Acknowledgement {
    done: "ok",
    pending: "compiled",
};

pub const DIALECT: Dialect = Dialect {
    prompts: Prompts {
        acknowledgement: Some(ACKNOWLEDGEMENT),
        ..Prompts::NONE
    },
    code: Code {
        comments: "\\ (",
        definitions: ": variable constant",
        printers: ". .s u. d. f. ? emit type .r",
        is_postfix: true,
        never_run: "system sh bye include included require required needs load thru use open-* \
            create-file delete-file rename-file resize-file write-* read-* close-* \
            flush* save* update block buffer list dump-fi set-dir mkdir* edit",
        statement_ends: "cr emit type allot clearstack hex decimal",
        defined_word: Some(defined_word),
        ..Code::NONE
    },
    answers: Answers {
        leniency: |expected, actual, _| {
            Some((without_acknowledgement(expected).trim(), actual.trim()))
        },
        // Around the message stand the place and a backtrace full of addresses.
        read_error: |_, _| ShownError::Somewhere,
        ..Answers::PLAIN
    },
    launch: Some(Launch {
        takes_libraries: true,
        ..Launch::new("gforth", "gforth gforth-fast", recipe)
    }),
    ..Dialect::well_known("forth", "gforth fs 4th", "")
};

fn recipe() -> Recipe {
    let arguments = ["{script}", "{marker}", "{commands}"];
    Recipe {
        unknown_word: Some("^Undefined word".into()),
        show_stack: Some("stackspec-stack".into()),
        clear_stack: Some("[ clearstack".into()),
        reset: Some("[ clearstacks decimal".into()),
        literals: Some(Literals::default()),
        ..Recipe::driven(include_str!("driver.fs"), &arguments, "{file}")
    }
}

fn defined_word(line: &str) -> Option<&str> {
    let mut words = line.split_whitespace();
    words.next().filter(|first| *first == ":").and(words.next())
}

fn without_acknowledgement(transcript: &str) -> &str {
    let mut ends = [ACKNOWLEDGEMENT.done, ACKNOWLEDGEMENT.pending].into_iter();
    let rest = ends.find_map(|end| transcript.trim_end().strip_suffix(end));
    let is_a_word = |rest: &&str| rest.is_empty() || rest.ends_with(char::is_whitespace);
    rest.filter(is_a_word).unwrap_or(transcript)
}
