//! Many problems in one run: order, names, certificates and exit codes.

use cpdl_tests::Sandbox;

const LWB: &str = "title\nbegin\n1: (box p) -> p\n5: (box p) -> (box box p)\nend\n";

fn problems() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("set/b.cpdl", "p & ~p").write("set/a.intohylo", "begin <r1>p end");
    sandbox.write("set/c.txt", LWB).write("set/more/b.cpdl", "q").write("set/README.md", "Notes");
    sandbox
}

#[test]
fn a_folder_is_solved_in_the_order_of_its_names_however_many_jobs_run() {
    let expected = "set/a.intohylo\tsat\nset/b.cpdl\tunsat\nset/c.txt:1\tvalid\n\
                    set/c.txt:5\tinvalid\nset/more/b.cpdl\tsat\n";
    for jobs in ["1", "4"] {
        let run = problems().cpdl(&["solve", "set", "--jobs", jobs, "--logic", "KT"]).exits(0);
        assert_eq!(run.stdout, expected);
        assert!(run.stderr.contains("set/README.md"));
    }
}

#[test]
fn each_problem_gets_a_json_line_and_a_certificate_of_its_own() {
    let sandbox = problems();
    let reports =
        sandbox.cpdl(&["solve", "set", "--json", "--certificate", "out"]).exits(0).json_lines();
    assert_eq!(reports.len(), 5);
    for report in reports {
        let [name, answer, certificate] =
            ["name", "answer", "certificate"].map(|key| report[key].as_str().unwrap());
        let (file, index) = name.split_once(':').unwrap_or((name, "1"));
        let check = sandbox.check(&[file, certificate, "--index", index]).exits(0);
        assert_eq!(check.stdout, format!("verified {answer}\n"));
    }
    sandbox
        .cpdl(&["solve", "set/c.txt", "--certificate", "gz/{}.gz", "--draw", "pictures"])
        .exits(0);
    sandbox.check(&["set/c.txt", "gz/c.txt.5.gz", "--index", "5"]).exits(0);
    assert!(sandbox.read("pictures/c.txt.1.svg").starts_with("<svg"));
}

#[test]
fn a_bad_file_stops_nothing_and_sets_the_exit_code() {
    let sandbox = problems();
    sandbox.write("bad.cpdl", "p &");
    let run =
        sandbox.cpdl(&["solve", "bad.cpdl", "gone", "set/b.cpdl", "--expect", "sat"]).exits(2);
    assert_eq!(run.stdout, "bad.cpdl\terror\ngone\terror\nset/b.cpdl\tunsat\n");
    assert!(run.stderr.contains("bad.cpdl:1:4: expected a formula"));
    sandbox.cpdl(&["solve", "set/b.cpdl", "set/more/b.cpdl", "--expect", "sat"]).exits(1);
}

#[test]
fn lists_and_streams_are_batches_too() {
    let sandbox = problems();
    sandbox.write("list", "\u{feff}set/more/b.cpdl\r\n\r\nset/b.cpdl\r\n");
    let listed = sandbox.cpdl(&["solve", "--files-from", "list"]).exits(0);
    assert_eq!(listed.stdout, "set/more/b.cpdl\tsat\nset/b.cpdl\tunsat\n");
    let piped = sandbox.run("cpdl", &["solve", "-", "--logic", "K4"], LWB.as_bytes()).exits(0);
    assert_eq!(piped.stdout, "<stdin>:1\tinvalid\n<stdin>:5\tvalid\n");
    let mixed = sandbox.run("cpdl", &["solve", "set/b.cpdl", "-"], LWB.as_bytes()).exits(0);
    assert_eq!(mixed.stdout, "set/b.cpdl\tunsat\n<stdin>:1\tinvalid\n<stdin>:5\tinvalid\n");
}
