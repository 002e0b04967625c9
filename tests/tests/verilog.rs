//! `cpdl verilog`. All but the first test run the Yosys that `YOSYS` names, or else the one on the path.

use cpdl_tests::{Run, Sandbox};

fn verilog(sandbox: &Sandbox, body: &str, flags: &[&str]) -> Run {
    sandbox.write(
        "d.sv",
        format!("module top(input clk, c2, a, b, input [1:0] d);\n{body}\nendmodule"),
    );
    sandbox.cpdl(&[&["verilog", "d.sv", "--top", "top"], flags].concat())
}

/// The answers, in order.
fn answers(body: &str, flags: &[&str]) -> String {
    let run = verilog(&Sandbox::new(), body, flags).exits(0);
    let lines = run.stdout.lines().filter(|line| !line.starts_with("note: "));
    Vec::from_iter(lines.filter_map(|line| line.rsplit('\t').next())).join(" ")
}

fn refusal(body: &str, flags: &[&str]) -> String {
    verilog(&Sandbox::new(), body, flags).exits(2).stderr
}

#[test]
fn a_missing_yosys_comes_with_how_to_install_it() {
    assert!(refusal("", &["--yosys", "./absent"]).contains("apt install yosys"));
}

#[test]
#[ignore = "needs yosys"]
fn nothing_undefined_is_given_a_value() {
    for body in [
        "reg r; always @(posedge clk) r <= 1; always @* assert(r);",
        "reg r; always @(posedge clk) r <= 0; always @* assert(!r);",
        "reg r, s; always @(posedge clk) begin r <= a; s <= a; end always @* assert(r == s);",
        "reg r; always @(posedge clk) if (0) r <= a; always @* assert(!r);",
        "reg m [0:3]; always @(posedge clk) m[d] <= 0; always @* assert(!m[d]);",
        "reg m [0:2]; initial begin m[0] = 0; m[1] = 0; m[2] = 0; end always @* assert(!m[d]);",
        "wire w = a ? 1'b1 : 1'bx; always @* assert(w);",
        "wire w; always @* assert(!w);",
        "reg r; always @* if (a) r = 1; always @* assert(r);",
        "reg r; always @(posedge clk, posedge a) if (a) r <= 0; else r <= 0; always @* assert(!r);",
    ] {
        assert_eq!(answers(body, &[]), "invalid", "{body}");
        assert_eq!(answers(body, &["--multiclock"]), "invalid", "{body}");
    }
}

#[test]
#[ignore = "needs yosys"]
fn memories_free_values_and_assumptions_mean_what_they_say() {
    let memory = "(* anyconst *) reg [1:0] k; (* anyseq *) wire [1:0] v;
        reg [1:0] m [0:3]; reg [1:0] copy, last, k0; reg has = 0, begun = 0;
        always @(posedge clk) begin
          if (a) m[d] <= v;
          if (a && d == k) begin copy <= v; has <= 1; end
          last <= v; k0 <= k; begun <= 1;
        end
        always @* if (has) assert(m[k] == copy);
        always @* if (has) assert(m[d] == copy);
        always @* if (begun) assert(k0 == k);
        always @* if (begun) assert(last == v);";
    assert_eq!(answers(memory, &[]), "valid invalid valid invalid");
    let assumed = "reg [1:0] n = 2; always @(posedge clk) if (a) n <= n + 1;
        initial assume(b);
        always @* if (n == 3) assume(!a);
        always @* assert(n >= 2);
        always @* assert(b);
        initial assert(b);";
    assert_eq!(answers(assumed, &[]), "valid invalid valid");
}

#[test]
#[ignore = "needs yosys"]
fn liveness_holds_under_fairness_alone() {
    let body = "reg [1:0] n = 0; always @(posedge clk) if (a) n <= n + 1;
        `ifdef FAIR
        always @* if (!b) assume property (s_eventually a);
        always @* assume(!b);
        `endif
        always @* if (n == 1) assert property (s_eventually n == 0);
        always @* if (n == 0 && a) assert property (s_eventually n == 1);";
    assert_eq!(answers(body, &[]), "invalid valid");
    assert_eq!(answers(body, &["-D", "FAIR"]), "valid valid");
}

#[test]
#[ignore = "needs yosys"]
fn several_or_gated_clocks_need_their_flag() {
    for edge in ["posedge c2", "negedge clk", "posedge gated"] {
        let body = format!(
            "wire gated = clk & a; reg p = 0, q = 0;
             always @(posedge clk) p <= !p; always @({edge}) q <= !q; always @* assert(p == q);"
        );
        assert!(refusal(&body, &[]).contains("--multiclock"), "{edge}");
        assert_eq!(answers(&body, &["--multiclock"]), "invalid", "{edge}");
    }
    let gated =
        "wire g = clk & a; reg p = 0; always @(posedge g) p <= 1; always @* assert(!p || b);";
    assert!(refusal(gated, &[]).contains("gated clock"));
    let memory = "reg m [0:3]; reg p = 0; always @(posedge clk) p <= m[d];
                  always @(posedge c2) m[d] <= a; always @* assert(p);";
    assert!(refusal(memory, &[]).contains("several clocks"));
}

#[test]
#[ignore = "needs yosys"]
fn a_design_that_asks_nothing_or_means_nothing_is_refused() {
    assert!(refusal("`ifdef OFF\nalways @* assert(a);\n`endif", &[]).contains("no assertion"));
    assert!(refusal("always @* cover(a);", &[]).contains("--cover"));
    assert!(refusal("always @* assert(a);", &["--cover"]).contains("no cover"));
    assert!(refusal("wire w = !(w & a); always @* assert(w);", &[]).contains("loop"));
    assert!(refusal("absent u(a); always @* assert(a);", &[]).contains("absent"));
    assert!(refusal("always @* assert(a", &[]).contains("d.sv:3"));
    let contradictory = "always @* assume(a); always @* assume(!a); always @* assert(b);";
    let run = verilog(&Sandbox::new(), contradictory, &["--fail-on", "vacuous"]).exits(1);
    assert!(run.stderr.contains("vacuous"));
}

#[test]
#[ignore = "needs yosys"]
fn each_result_has_its_name_and_place_and_verifies_against_the_kept_circuit() {
    let sandbox = Sandbox::new();
    let body = "sub u(a);

        always @* begin
          // Nothing here can assert.
          same: assert(a || !a);
          assert(a || !a);
          cover(a && !a);
          cover(d == 2);
        end
        endmodule module sub(input x); always @* assert(x);";
    let run = verilog(&sandbox, body, &["--aiger", "d.aig", "--certificate", "c"]).exits(0);
    assert_eq!(run.stdout, "d.sv:6:same\tvalid\nd.sv:7:assert\tvalid\nd.sv:11:u.assert\tinvalid\n");
    sandbox.check(&["d.aig", "c/top.3.jsonl", "--index", "3", "--expect", "invalid"]).exits(0);
    let flags = ["--cover", "--json", "--aiger", "d.aig", "--certificate", "c"];
    let reports = verilog(&sandbox, body, &flags).exits(0).json_lines();
    assert!(reports[0]["answer"] == "unsat" && reports[1]["answer"] == "sat");
    assert!(reports[1]["property"]["file"] == "d.sv" && reports[1]["property"]["line"] == 9);
    sandbox
        .check(&["d.aig", "c/top.1.jsonl", "--index", "1", "--cover", "--expect", "unsat"])
        .exits(0);
}

#[cfg(unix)]
#[test]
#[ignore = "needs yosys"]
fn names_stay_text() {
    let sandbox = Sandbox::new();
    let design = "`include \"limit.vh\"\nmodule \\t;op#  #(parameter P = 0) (input a);
                  always @* assert(`SUM == `LIMIT + P); endmodule";
    let header = "a dir; tee -o hit/limit.vh";
    sandbox.write(header, "`define LIMIT 2");
    for file in ["a dir; tee -o hit/d.v", "a dir; tee -o hit/[d] \"x\";*.v"] {
        sandbox.write(file, design);
        let args =
            ["verilog", file, "--top", "t;op#", "-D", "SUM=(1 + 2) // ; tee -o hit", "-P", "P=1"];
        let run = sandbox.cpdl(&args).exits(0);
        assert_eq!(run.stdout, format!("valid\nnote: the property is {file}:3:assert\n"));
        let run = sandbox.cpdl(&[&args[..], &["--aiger", header]].concat()).exits(2);
        assert!(run.stderr.contains("is an input"));
    }
    for flags in [["-D", "A; tee -o hit"], ["-D", "A=1\n`define B"], ["-P", "P=1; tee -o hit"]] {
        assert!(refusal("", &flags).contains("is not NAME"));
    }
    sandbox.write("d.v", "").cpdl(&["verilog", "d.v", "--top", "top; tee -o hit"]).exits(2);
    assert!(!sandbox.path("hit").exists());
}

#[test]
#[ignore = "needs yosys"]
fn names_come_from_the_maps_beside_a_circuit() {
    let sandbox = Sandbox::new();
    let design = "module top(input clk); reg [2:0] open, up = 1;
        always @(posedge clk) begin open <= open + 1; up <= up + 1; end
        always @* assert(open != 6 || up != 2); endmodule";
    let script = "read_verilog -formal d.v; prep; async2sync; techmap; dffunmap; aigmap; opt_clean; \
                  write_aiger -zinit -map d.aim d.aig";
    let mut yosys = std::process::Command::new(std::env::var("YOSYS").unwrap_or("yosys".into()));
    yosys.args(["-qp", script]).current_dir(sandbox.write("d.v", design).path(""));
    Run::from(yosys.output().unwrap()).exits(0);
    let table = sandbox.cpdl(&["solve", "d.aig", "--model"]).exits(0).stdout;
    for value in ["open = 5", "up = 1", "open = 6", "up = 2"] {
        assert!(table.contains(value), "{table}");
    }
}

#[test]
#[ignore = "needs yosys"]
fn an_assumption_holds_for_every_value_of_allconst() {
    let primes = "(* anyconst *) reg [4:0] n; (* allconst *) reg [2:0] k; reg [2:0] late;
        always @(posedge clk) late <= k;
        always @* if (1 < k && k < n) assume(n % k != 0);
        always @* assert(n != 25);
        always @* assert(n != 23);
        always @* cover(n > 29 && n > k);
        always @* cover(n == 5 && n > k);
        always @* cover(late == k);
        always @* cover(late == 3);
        always @* cover(late != k);";
    assert_eq!(answers(primes, &[]), "valid invalid");
    assert_eq!(answers(primes, &["--cover"]), "sat unsat sat sat unsat");
    assert!(refusal("(* allconst *) reg k; always @* assert(k);", &[]).contains("use `anyconst`"));
    let wide = "(* allconst *) reg [39:0] k; always @* assume(k != d); always @* assert(a);";
    assert!(refusal(wide, &[]).contains("`allconst` has 40 bits"));
}

#[test]
#[ignore = "needs yosys"]
fn an_explanation_has_the_designs_words_and_the_places_of_its_assumptions() {
    let body = "reg [3:0] n = 0; always @(posedge clk) n <= n + a;
        always @* if (n == 10) stops: assume(!a);
        always @* assume(b);
        always @* fits: assert(n != 15);";
    let sandbox = Sandbox::new();
    verilog(&sandbox, body, &["--aiger", "d.aig"]).exits(0);
    let why = sandbox.cpdl(&["explain", "d.aig"]).exits(0).stdout;
    for wanted in ["\n  n <= 10\n", "with d.sv:5:fits.", "is enough:\n\n  d.sv:3:stops\n"] {
        assert!(why.contains(wanted), "{why}");
    }
}

#[test]
#[ignore = "needs yosys"]
fn division_rounds_towards_zero_and_gives_any_value_for_zero() {
    let body = "(* anyseq *) wire [3:0] n; (* anyseq *) wire [2:0] k;
        wire [3:0] q = n / k, r = n % k;
        wire signed [3:0] sn = n; wire signed [2:0] sk = k;
        wire signed [4:0] sq = sn / sk, sr = sn % sk;
        wire signed [7:0] whole = sq * sk + sr, square = sr * sr, bound = sk * sk;
        wire [7:0] back = q * k + r;
        always @* if (k != 0) assert(back == n && r < k);
        always @* if (k != 0) assert(whole == sn && square < bound && (sr == 0 || sr[4] == sn[3]));
        always @* assert(n % 3 != 0 || n != 7);
        always @* if (k == 0) assert(q == 15 || q == 0);
        always @* if (k == 0) assert(r == n || r == 0);";
    assert_eq!(answers(body, &[]), "valid valid valid invalid invalid");
}

#[test]
#[ignore = "needs yosys"]
fn every_operator_has_its_value() {
    let facts = [
        "n * k == 42",
        "n * k + n * 3 == 63",
        "2 ** k == 64",
        "n / 2 == 3 && n % k == 1 && n - k == 1 && -k == 4'd10",
        "n << k[1:0] == 28 && n >> k[1:0] == 1 && $signed(~n) >>> k[1:0] == -2",
        "n[k[1:0]] && n[k[1:0] +: 2] == 1",
        "^n && ~^k && |k && !(&n) && n === 7 && n !== k",
        "n > k && n >= k && $signed(~n) < $signed(k) && $countones(n) == 3 && !$onehot(k)",
    ];
    let checks =
        facts.map(|fact| format!("always @* assert({fact});\nalways @* assert(!({fact}));\n"));
    let body = "(* anyseq *) wire [3:0] n, k; always @* assume(n == 7 && k == 6);\n".to_owned();
    assert_eq!(answers(&(body + &checks.concat()), &[]), ["valid invalid"; 8].join(" "));
}
