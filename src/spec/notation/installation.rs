//! Tells the steps that install something from examples.

use super::super::text::is_among;
use super::Found;

const INSTALLERS: &str = "apt apt-get brew bundle cabal cargo composer conda dnf gem go make \
    npm opam pip pip3 pipx pnpm poetry python python3 stack uv yarn yum";

/// Whether the commands of a block show no output, and one of them installs something.
pub fn is_all(commands: &[Found]) -> bool {
    let is_silent = |command: &Found| {
        (command.expected.text().lines()).all(|line| line.is_empty() || line.starts_with("# "))
            && matches!(command.prompt.as_deref(), Some("$" | ">" | "%"))
    };
    commands.iter().all(is_silent) && commands.iter().any(|command| installs(&command.code))
}

fn installs(command: &str) -> bool {
    let mut words = command.trim_start_matches("sudo ").split(' ');
    match words.next() {
        Some("git") => words.next() == Some("clone"),
        Some(program) if is_among(program, INSTALLERS) => words
            .take(3)
            .any(|word| is_among(word, "install i add get require")),
        _ => false,
    }
}
