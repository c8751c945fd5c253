use super::super::PromptOwner;
use super::notations::{check, check_fence};
use super::{examples, fenced, parse};

#[test]
fn sessions_have_continuations_long_results_and_none() {
    check_fence(
        "pycon",
        ">>> def f():\n...     pass\n>>> print(x)\n  a\n\nb\n\n# Next.\n>>> # Only a comment.\n>>> 1\n1",
        &["2: def f():⏎    pass", "4: print(x) ⟼   a⏎⏎b", "11: 1 ⟼ 1"],
    );
    check("\t>>> 1 2\n\t1 2\n", &["1: 1 2 ⟼ 1 2"]);
    check_fence(
        "python",
        "import os\n\n>>> os.sep\n'/'",
        &["4: import os ⊢ os.sep ⟼ '/'"],
    );
    check_fence(
        "python",
        "def f():\n    \"\"\"\n    >>> f()\n    1\n    \"\"\"\n    return 1",
        &["4: f() ⟼ 1"],
    );
}

#[test]
fn the_prompts_of_other_repls() {
    for (prompt, language) in [
        ("$", "sh"),
        ("ann@box:~/src$", "sh"),
        ("[ann@box src]$", "sh"),
        ("(venv) $", "sh"),
        ("PS C:\\src>", "sh"),
        (">", "javascript"),
        (">>", ""),
        ("irb(main):001:0>", "ruby"),
        ("[1] pry(main)>", "ruby"),
        ("iex(3)>", "elixir"),
        ("user=>", "clojure"),
        ("Prelude Data.List>", "haskell"),
        ("*Main>", "haskell"),
        ("12>", "javascript"),
        ("calc:0>", "calc"),
        ("CL-USER 1 >", "lisp"),
        ("php >", "php"),
        ("shop=#", "shop"),
        ("λ>", "λ"),
        ("»", ""),
        ("?-", "prolog"),
        ("In [4]:", "python"),
    ] {
        let spec = parse(&fenced("", &format!("{prompt} f 1\n2\n{prompt} g\n3")));
        assert_eq!(examples(&spec), ["2: f 1 ⟼ 2", "4: g ⟼ 3"], "{prompt}");
        let likeliest = match &spec.examples[0].clues.prompt {
            PromptOwner::Only(language) => language,
            PromptOwner::Shared(users) => users[0],
            PromptOwner::Anyone | PromptOwner::NoPrompt => "",
        };
        assert_eq!(likeliest, language, "{prompt}");
    }
}

#[test]
fn a_prompt_that_fits_no_pattern_is_learned_from_its_use() {
    let block = |number: u32| fenced("", &format!("calc {number} > 1 + {number}\n{}", number + 1));
    check(&block(1), &[]);
    check(
        &[1, 2, 3].map(block).concat(),
        &["2: 1 + 1 ⟼ 2", "6: 1 + 2 ⟼ 3", "10: 1 + 3 ⟼ 4"],
    );
}

#[test]
fn prompts_may_change_follow_a_banner_or_touch_the_code() {
    check_fence(
        "",
        "user=> (ns a)\nnil\na=> 1\n1",
        &["2: (ns a) ⟼ nil", "4: 1 ⟼ 1"],
    );
    check_fence("", "Eshell V14\n1> 2.\n2", &["3: 2. ⟼ 2"]);
    check_fence("", "GS>1\nGS<1>==\n1", &["2: 1", "3: == ⟼ 1"]);
    check(
        &fenced("", "rpn>1\n1").repeat(3),
        &["2: 1 ⟼ 1", "6: 1 ⟼ 1", "10: 1 ⟼ 1"],
    );
}

#[test]
fn code_goes_on_after_a_second_prompt() {
    check_fence("", "iex> [1,\n...> 2]\n[1, 2]", &["2: [1,⏎2] ⟼ [1, 2]"]);
    check_fence("", "> f(\n... 1)\n2", &["2: f(⏎1) ⟼ 2"]);
    check_fence("", "shop=# select\nshop-# 1;\n1", &["2: select⏎1; ⟼ 1"]);
    check_fence("", "mysql> select\n    -> 1;\n1", &["2: select⏎1; ⟼ 1"]);
    check_fence(
        "",
        "irb(main):001:1* if x\nirb(main):002:0> end\n=> nil",
        &["2: if x⏎end ⟼ => nil"],
    );
    check_fence("", "In [1]: f(\n   ...: 1)\nOut[1]: 2", &["2: f(⏎1) ⟼ 2"]);
    check_fence(
        "",
        "$ for x in 1; do\n> echo $x; done\n1",
        &["2: for x in 1; do⏎echo $x; done ⟼ 1"],
    );
    check_fence("r", "> c(1,\n+ 2)\n[1] 1 2", &["2: c(1,⏎2) ⟼ [1] 1 2"]);
}

#[test]
fn unfinished_code_goes_on_without_a_prompt() {
    check_fence(
        "",
        "tclsh> if 1 {\n  puts a\n}\na",
        &["2: if 1 {⏎  puts a⏎} ⟼ a"],
    );
    check_fence("", "$ echo a \\\n  b\na b", &["2: echo a \\⏎b ⟼ a b"]);
    check_fence(
        "",
        "$ cat <<'END'\na\nEND\na",
        &["2: cat <<'END'⏎a⏎END ⟼ a"],
    );
    check_fence(
        "ocaml",
        "# let x =\n    1;;\nval x : int = 1",
        &["2: let x =⏎  1;; ⟼ val x : int = 1"],
    );
    check_fence(
        "",
        "julia> if true\n         1\n       end\n1",
        &["2: if true⏎  1⏎end ⟼ 1"],
    );
    check_fence(
        "",
        "sqlite> select 1\nfrom t;\n1",
        &["2: select 1⏎from t; ⟼ 1"],
    );
}

#[test]
fn a_shell_may_start_a_repl() {
    check_fence("", "$ node\n> 1 + 1\n2", &["2: node", "3: 1 + 1 ⟼ 2"]);
    check_fence("", "$ npm test\n> jest\nok", &["2: npm test ⟼ > jest⏎ok"]);
}

#[test]
fn output_may_look_like_another_notation() {
    check_fence("", "$ cat a\n> b\nfoo> c", &["2: cat a ⟼ > b⏎foo> c"]);
    check_fence("console", "$ make\n===> Done", &["2: make ⟼ ===> Done"]);
    check_fence(
        "",
        ">>> print('\\n# a')\n\n# a",
        &["2: print('\\n# a') ⟼ ⏎# a"],
    );
    check_fence("", ">>> (1 -- 2)\n3", &["2: (1 -- 2) ⟼ 3"]);
}

#[test]
fn array_languages_indent_their_input() {
    check_fence(
        "j",
        "   x =: 2\n   x + i. 2\n2 3",
        &["2: x =: 2", "3: x + i. 2 ⟼ 2 3"],
    );
    check_fence("", "      ⍳2\n1 2", &["2: ⍳2 ⟼ 1 2"]);
}

#[test]
fn forth_answers_on_the_same_line() {
    check_fence(
        "forth",
        ": sq dup * ;  ok\n3 sq . 9 ok\n1 2 .s\n<2> 1 2 ok",
        &["2: : sq dup * ;", "3: 3 sq . ⟼ 9", "4: 1 2 .s ⟼ <2> 1 2"],
    );
    check_fence("", "test parse ... ok", &[]);
}

#[test]
fn a_prompt_is_learned_from_one_block_if_it_comes_back_after_an_answer() {
    for prompt in [
        "calc > ", "joy? ", "? ", "-> ", "--> ", "=> ", "@ ", "∴ ", ">",
    ] {
        let session = format!("{prompt}1 2 +\n3\n{prompt}dup\n3 3");
        check_fence("", &session, &["2: 1 2 + ⟼ 3", "4: dup ⟼ 3 3"]);
    }
    check_fence("", "if a > 1\nend\nif a > 2\nend", &[]);
    check_fence("", "@ Fetching\ndone\n@ Building\ndone", &[]);
    check_fence(
        "",
        "$ false\n? 1\n\n$ false\n? 1",
        &["2: false ⟼ ? 1", "5: false ⟼ ? 1"],
    );
}

#[test]
fn rarer_prompts_are_known() {
    for prompt in ["[/tmp]$", "#;1>", "In[1]:=", "$>"] {
        check_fence("", &format!("{prompt} f 1\n2"), &["2: f 1 ⟼ 2"]);
    }
    check_fence("", "D select 1;\n1", &["2: select 1; ⟼ 1"]);
    check_fence("", "* (+ 1 2)\n\n3", &["2: (+ 1 2) ⟼ ⏎3"]);
    check_fence(
        "",
        "a=# \\c b\nb=> select 1;\n1",
        &["2: \\c b", "3: select 1; ⟼ 1"],
    );
}

#[test]
fn a_repl_may_be_started_with_arguments_or_show_a_banner() {
    check_fence(
        "",
        "$ cargo run\n> 1 2 +\n3",
        &["2: cargo run", "3: 1 2 + ⟼ 3"],
    );
    check_fence(
        "",
        "$ calc\n--> 1\n1\n--> 2",
        &["2: calc", "3: 1 ⟼ 1", "5: 2"],
    );
    check_fence("", "Welcome to calc\n> 1 2 +\n3", &["3: 1 2 + ⟼ 3"]);
    check_fence(
        "",
        "$ lint a\nerror\n> 2 | b",
        &["2: lint a ⟼ error⏎> 2 | b"],
    );
}

#[test]
fn a_prompt_is_learned_under_a_banner() {
    check_fence(
        "shell",
        "An interactive calculator.\nType a sum.\n>max(1, 2)\n:2\n> 3\n:3",
        &["4: max(1, 2) ⟼ :2", "6: 3 ⟼ :3"],
    );
}

#[test]
fn one_calculation_shows_that_a_prompt_touches_its_code() {
    check_fence("", ">2 * 3\n6", &["2: 2 * 3 ⟼ 6"]);
    check_fence("", ">r 1 r>\n2", &[]);
    check_fence("", ">25*v\n@,,,<", &[]);
}

#[test]
fn the_stages_of_a_pipeline_need_no_prompt() {
    check_fence(
        "",
        "calc> [2, 1]\n  |> sort\n  |> first\n1",
        &["2: [2, 1]⏎  |> sort⏎  |> first ⟼ 1"],
    );
}

#[test]
fn steps_of_installation_are_skipped() {
    let skipped = |block: &str| {
        let spec = super::parse(&format!("```\n{block}\n```\n"));
        Vec::from_iter(spec.examples.iter().map(|it| it.marks.skip.is_some()))
    };
    assert_eq!(skipped("$ git clone url\n$ cd calc\n$ make"), [true; 3]);
    assert_eq!(skipped("$ npm i calc\n# or\n$ yarn add calc"), [true; 2]);
    assert_eq!(skipped("> python -m pip install calc"), [true]);
    assert_eq!(skipped("$ npm i calc\n$ calc 1\n1"), [false; 2]);
    assert_eq!(skipped("$ mkdir install"), [false]);
}
