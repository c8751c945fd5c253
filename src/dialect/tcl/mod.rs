//! Tcl.

use super::{Code, Dialect, Launch, Prompts, Recipe, Sign};

pub const DIALECT: Dialect = Dialect {
    session_labels: "tclsh wish",
    prompts: Prompts {
        signs: &[Sign {
            text: "%",
            opens_session: |line| line.opens_with_command(),
        }],
        ..Prompts::NONE
    },
    code: Code {
        comments: "# ;#",
        never_run: "exec open file socket source load cd eval exit glob",
        ..Code::NONE
    },
    launch: Some(Launch::new("tclsh", "tclsh", recipe)),
    ..Dialect::well_known("tcl", "", "")
};

fn recipe() -> Recipe {
    let arguments = ["{script}", "{marker}", "{commands}"];
    Recipe::driven(include_str!("driver.tcl"), &arguments, "{file}")
}
