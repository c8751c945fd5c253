//! A user's own program meets the real world: its file as it was saved, the disk, its streams and
//! its exit status.

use crate::support::{Project, Ran};

fn postrun(project: &Project, code: &str) -> Ran {
    project.run(&["run", "--lang", "postrun", "-e", code])
}

#[test]
fn line_ends_do_not_change_a_program() {
    for line_end in ["\n", "\r\n", "\r"] {
        let foam = "4 5\n+ .# .' |\n|\n".replace('\n', line_end);
        let postrun = "4 5 # add\n+ print \"\n\" print\n".replace('\n', line_end);
        let project = Project::new(&[("sum.foam", &foam), ("sum.prn", &postrun)]);
        for file in ["sum.foam", "sum.prn"] {
            assert_eq!(project.run(&["run", file]).exits(0).stdout, "9\n");
        }
    }
}

#[test]
fn foam_finds_integers_across_lines_of_input() {
    let args = ["run", "--lang", "foam", "-e", ";# ;# + .# ,* .\""];
    let ran = Project::new(&[]).run_with_input(&args, "none-\n50\n\n-8 and\nmore");
    assert_eq!(ran.exits(0).stdout, "42 and\nmore");
}

#[test]
fn postrun_reads_and_appends_to_real_files() {
    let project = Project::new(&[("data/log", "é")]);
    let code = r#""data/log" fopen dup "!" fprint fgetc print "new" fopen flf"#;
    assert_eq!(postrun(&project, code).exits(0).stdout, "é");
    assert_eq!(project.read("data/log"), "é!");
    assert_eq!(project.read("new"), "\n");
}

#[test]
fn postrun_keeps_what_it_printed_whichever_way_it_ends() {
    let project = Project::new(&[]);
    let ran = postrun(&project, r#"1 print 2 "note" fprint exit error"#).exits(0);
    assert_eq!((&*ran.stdout, &*ran.stderr), ("1", "note"));
    assert_eq!(postrun(&project, "1 print error exit").exits(1).stdout, "1");
    assert_eq!(postrun(&project, "1 print $").exits(1).stdout, "");
}

#[test]
fn postrun_nests_a_hundred_thousand_calls_and_no_more() {
    let project = Project::new(&[]);
    let nest = |calls| format!(r#"{{ 1 - dup {{ down }} if }} "down" def {calls} down"#);
    postrun(&project, &nest(100_000)).exits(0);
    postrun(&project, &nest(100_001)).exits(1);
}
