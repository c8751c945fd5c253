//! Python, with the sessions of its own REPL and of IPython.

mod doctest;

use std::borrow::Cow;

use super::code::{is_list_of_names, with_assigned_value};
use super::{Answers, Code, Dialect, Driver, Launch, Prompts, Recipe, ShownError};

pub const DIALECT: Dialect = Dialect {
    session_labels: "pycon pycon3 python-repl ipython ipython3",
    prompts: Prompts {
        known: &["In [{n}]:"],
        lent: ">>>",
        is_setup: Some(is_setup),
        answer_labels: "Out[",
        ..Prompts::NONE
    },
    code: Code {
        comments: "#",
        definitions: "def class import from",
        clauses: "else elif except finally",
        printers: "print",
        never_run: "open exec eval exit quit help breakpoint __import__ os.* shutil.* \
            subprocess.* socket.* pathlib.* tempfile.* urllib.* http.* webbrowser.* \
            signal.*",
        import_keywords: "import from",
        imported_names: Some(imported_names),
        for_repl,
        ..Code::NONE
    },
    answers: Answers {
        hides_standard_error: true,
        leniency: doctest::leniency,
        show_error: |message| format!("{}\n  ...\n{message}", doctest::TRACEBACK),
        // A session shows an error only as a traceback.
        read_error: |result, is_transcript| match is_transcript {
            true => ShownError::No,
            false => ShownError::Exactly(result.to_owned()),
        },
        split_trace: Some(doctest::split_traceback),
        directives: Some(doctest::directives),
        ..Answers::PLAIN
    },
    launch: Some(Launch {
        launchers: "conda hatch pdm pipenv pixi poetry uv",
        extension: ".py",
        options_with_values: "-W -X",
        environment: &[
            ("PYTHONHASHSEED", "0"),
            ("PYTHONUNBUFFERED", "1"),
            ("PYTHONUTF8", "1"),
        ],
        module_path: Some(("PYTHONPATH", ".")),
        server: Some(include_str!("server.py")),
        ..Launch::new("python3", "python pypy", recipe)
    }),
    ..Dialect::well_known("python", "py python2 python3 py3 doctest testcode", "")
};

fn recipe() -> Recipe {
    let source = include_str!("driver.py");
    let arguments = ["-c", "{driver}", "{marker}", "{folder}"];
    Recipe {
        driver: Some(Driver {
            source,
            renew: Some("renew"),
        }),
        ..Recipe::driven(source, &arguments, "{length} {input}\n{code}")
    }
}

/// A banner is no set-up, and nor is the start of a function whose docstring holds the session.
fn is_setup(lines: &[&str]) -> bool {
    let quotes: usize = lines
        .iter()
        .map(|line| line.matches("\"\"\"").count())
        .sum();
    let is_banner = |line: &&str| line.starts_with(['$', '>']) || line.starts_with("Python ");
    quotes.is_multiple_of(2) && !lines.first().is_some_and(is_banner)
}

fn imported_names(code: &str) -> Option<&str> {
    let names = match code.split_once(' ')? {
        ("import", names) => names,
        ("from", rest) => rest.split_once(" import ")?.1,
        _ => return None,
    };
    names
        .split('#')
        .next()
        .filter(|names| is_list_of_names(names))
}

fn for_repl(code: &str, wants_value: bool) -> Cow<'_, str> {
    let code = if wants_value {
        with_assigned_value(code, "")
    } else {
        code.into()
    };
    // Given one statement alone, the prompt would print each expression in its body.
    if code.contains('\n') && !code.contains("__future__") {
        return format!("pass\n{code}").into();
    }
    code
}
