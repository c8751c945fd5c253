//! The desk calculator.

use super::{Code, Dialect, Launch, Literals, Recipe};
use crate::interpreter::Division;

pub const DIALECT: Dialect = Dialect {
    code: Code {
        comments: "#",
        never_run: "!",
        ..Code::NONE
    },
    launch: Some(Launch {
        takes_libraries: true,
        ..Launch::new("dc", "dc", recipe)
    }),
    ..Dialect::well_known("dc", "", "")
};

fn recipe() -> Recipe {
    Recipe {
        arguments: vec!["{commands}".into()],
        marker: Some("[{marker}\n]P".into()),
        error: Some("^(dc: |Runtime (error|warning))".into()),
        unknown_word: Some("unimplemented".into()),
        show_stack: Some("f".into()),
        top_first: true,
        clear_stack: Some("c".into()),
        reset: Some("c Ai Ao 0k".into()),
        literals: Some(Literals {
            negative: "_{value}".into(),
            division: Division::Truncated,
            ..Literals::default()
        }),
        ..Recipe::default()
    }
}
