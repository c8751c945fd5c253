//! The POSIX shells.

mod commands;
mod prompt;

use super::{Answers, Code, Dialect, Label, Launch, Prompts, Recipe, Sign};

pub const DIALECT: Dialect = Dialect {
    session_labels: "console terminal shell-session shellsession sh-session bash-session scrut",
    is_shell: true,
    prompts: Prompts {
        known: &["$", "❯", "➜"],
        recognises: Some(prompt::is_prompt),
        signs: &[
            Sign {
                text: "%",
                opens_session: |line| line.opens_with_command(),
            },
            // In a script, or above another such line, `#` starts a comment.
            Sign {
                text: "#",
                opens_session: |line| {
                    line.label == Label::Session
                        && line.opens_with_command()
                        && line.is_answered()
                        && !line.following[0].starts_with(['$', '#'])
                },
            },
        ],
        quoting_commands: "cat echo printf grep head tail diff",
        announcing_commands: "npm yarn pnpm curl git gradle ./gradlew",
        rest_of_statement: Some(|_, command, rest| Some(commands::further_lines(command, rest))),
        ..Prompts::NONE
    },
    code: Code {
        comments: "#",
        never_run: "*",
        block_ends: "done fi esac",
        printers: "echo printf",
        installs: commands::installs,
        gives_itself_away: commands::is_common,
        ..Code::NONE
    },
    answers: Answers {
        // `grep` and `diff` exit with 1 to say "no match", so that is not treated as an error.
        status_means_no: |code, status| status == 1 && !code.contains("exit"),
        ..Answers::PLAIN
    },
    launch: Some(Launch {
        launchers: "busybox env nice stdbuf",
        options_with_values: "-o +o -O",
        ..Launch::new("sh", "sh ash bash dash ksh zsh", recipe)
    }),
    ..Dialect::well_known("sh", "bash zsh ksh dash shell shellscript", "")
};

fn recipe() -> Recipe {
    // `command` keeps a syntax error from ending the shell. Descriptor 9 is the driver's.
    let send = "command eval {quoted} <\"{input}\" 9>&-; { _stackspec_end \"$?\"; } 2>&-";
    Recipe {
        setup: Some("{driver}".into()),
        ..Recipe::driven(include_str!("driver.sh"), &[], send)
    }
}
