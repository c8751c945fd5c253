//! Documents against outside programs, and the config that names them.

mod claims;
mod config;
mod python;
mod recipes;
mod repls;
mod run;
mod serve;
mod shell;

use crate::support::{Project, Ran};

/// Code, the result that the document shows, and the status that it should get.
type Step<'a> = (&'a str, &'a str, &'a str);

/// Checks one session at `prompt` against the interpreter that `flags` name.
#[track_caller]
fn check_session(flags: &[&str], prompt: &str, steps: &[Step]) -> Ran {
    check_session_in(&Project::new(&[]), flags, prompt, steps)
}

#[track_caller]
fn check_session_in(project: &Project, flags: &[&str], prompt: &str, steps: &[Step]) -> Ran {
    let continuation = if prompt == "$" { "\n> " } else { "\n... " };
    let example = |(code, result, _): &Step| {
        let lines = format!("{prompt} {}\n{result}", code.replace('\n', continuation));
        format!("{}\n", lines.trim_end())
    };
    let examples: String = steps.iter().map(example).collect();
    project.write("doc.md", format!("```\n{examples}```\n"));
    let statuses: Vec<_> = steps.iter().map(|(.., status)| *status).collect();
    check_examples(project, flags, &statuses)
}

#[track_caller]
fn check_document(flags: &[&str], document: &str, statuses: &[&str]) -> Ran {
    check_examples(&Project::new(&[("doc.md", document)]), flags, statuses)
}

/// Checks the examples of the project's `doc.md`, and compares the status of each.
#[track_caller]
fn check_examples(project: &Project, flags: &[&str], expected: &[&str]) -> Ran {
    let command = ["check", "doc.md", "--only", "example", "--format", "json"];
    let ran = project.run_with_input(&[&command, flags].concat(), "our own input\n");
    let json = ran.json();
    let results = json["results"].as_array().unwrap();
    for (result, status) in results.iter().zip(expected) {
        assert_eq!(result["status"], *status, "{result}");
    }
    assert_eq!(results.len(), expected.len(), "{json}");
    ran.exits(expected.contains(&"fail").into())
}

/// Checks that the interpreter is refused, with each of `words` in the message.
#[track_caller]
fn check_refusal(project: &Project, flags: &[&str], words: &[&str]) {
    project.write("doc.md", "    >>> 1\n    1\n");
    let ran = project
        .run(&[&["check", "doc.md"], flags].concat())
        .exits(2);
    for word in words {
        assert!(ran.stderr.contains(word), "no {word:?} in {}", ran.stderr);
    }
}

/// A field of the result at `index`.
#[track_caller]
fn field(ran: &Ran, index: usize, name: &str) -> String {
    ran.json()["results"][index][name]
        .as_str()
        .unwrap()
        .to_owned()
}

fn write_script(project: &Project, name: &str, body: &str) {
    // Made by a child, since a file that this process holds open for writing while another test
    // forks could not be run.
    let script = format!("#!/bin/sh\n{body}\n");
    let mut command = std::process::Command::new("sh");
    command.args(["-c", r#"cat >"$0" && chmod +x "$0""#]);
    Ran::of(command.arg(project.path(name)), &script).exits(0);
}
