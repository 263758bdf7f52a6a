//! Run-time faults that stop a PLC, and a PLC that writes to members which the CNC owns.

use crate::support::{main_program, run_steps};

/// A PLC in which `statement` runs three calls deep: `MAIN` calls `Block` on line 3, that calls its
/// method `Work` on line 9, and the statement is on line 7.
fn nested_call(variables: &str, statement: &str) -> String {
    let main = main_program("b : Block;", "b();");
    format!(
        "{main}FUNCTION_BLOCK Block VAR {variables} END_VAR
         METHOD Work
         {statement}
         END_METHOD
         Work();
         END_FUNCTION_BLOCK
         INTERFACE I_Any METHOD Go END_METHOD END_INTERFACE"
    )
}

#[test]
fn a_fault_fails_the_test_with_its_line_and_call_stack() {
    let variables = "n, zero : INT; r : LREAL; a : ARRAY[1..3] OF INT; p : POINTER TO INT; \
                     alias : REFERENCE TO INT; i : I_Any; top : BYTE := 255; count : BYTE;";

    for (statement, cause) in [
        ("n := p^;", "a null pointer"),
        ("alias := 1;", "a null pointer or reference"),
        ("i.Go();", "a null pointer"),
        ("gpCh[1]^.head.plc_present_w := TRUE;", "a null pointer"),
        ("p := 16#1234_5678_9ABC; p^ := 1;", "a wild pointer leads to 16#123456789ABC"),
        ("MEMSET(ADR(n), 0, 100_000_000);", "a wild pointer"),
        ("p := ADR(gNrCh); p^ := 2;", "read-only"),
        ("a[zero] := 1;", "index 0 is outside the bounds 1..3"),
        ("n := a[zero + 4];", "index 4 is outside the bounds 1..3"),
        ("n := 1 / zero;", "division by zero"),
        ("n := 1 MOD zero;", "division by zero"),
        ("r := 1 / r;", "division by zero"),
        ("r := SQRT(r - 1);", "not defined for -1"),
        ("WHILE TRUE DO ; END_WHILE", "endless loop"),
        ("FOR count := 0 TO top DO ; END_FOR", "endless loop"),
        ("again: JMP again;", "endless loop"),
    ] {
        let ran = run_steps(&nested_call(variables, statement), "run 2 cycles").ends_as_failed();

        let ran = ran.says("the PLC stopped at a.st:7: ").says(cause);
        ran.says("Block.Work (a.st:7) < Block (a.st:9) < MAIN (a.st:3)");
    }
}

#[test]
fn runaway_recursion_stops_however_tall_or_large_each_call_is() {
    // A long expression takes room on the interpreter's stack, and a large variable on the PLC's.
    for (variables, term_count) in [("", 0), ("", 990), ("big : ARRAY[1..100000] OF BYTE;", 0)] {
        let terms = " + n".repeat(term_count);
        let function =
            format!("FUNCTION F : INT VAR n : INT; {variables} END_VAR F := F(){terms}; END_FUNCTION");
        let source = main_program("", "F();") + &function;

        let ran = run_steps(&source, "run 1 cycles");
        ran.ends_as_failed().says("runaway recursion").says("F (a.st:5) < F (a.st:5)");
    }
}

#[test]
fn a_fault_in_a_start_value_fails_the_test() {
    let source = main_program("zero : INT; n : INT := 1 / zero;", "");

    run_steps(&source, "run 1 cycles").ends_as_failed().says("a.st:2: division by zero");
}

#[test]
fn an_open_array_checks_the_bounds_of_what_it_was_given() {
    let function = "FUNCTION F VAR_IN_OUT a : ARRAY[*] OF INT; END_VAR a[3] := 1; END_FUNCTION";
    let source = main_program("a : ARRAY[-2..2] OF INT;", "F(a);") + function;

    run_steps(&source, "run 1 cycles").ends_as_failed().says("a.st:5: index 3 is outside the bounds -2..2");
}

#[test]
fn a_write_to_a_member_of_the_cnc_is_reported() {
    let flag = "gpCh[0]^.bahn_state.area_mon_violation_detected_r";

    for body in [
        format!("{flag} := TRUE;"),
        format!("p := ADR({flag}); p^ := FALSE;"),
        format!("MEMSET(ADR({flag}), 1, 1);"),
    ] {
        let ran = run_steps(&main_program("p : POINTER TO BOOL;", &body), "run 2 cycles");
        ran.ends_as_failed().says(&format!("a.st:3: the PLC writes {flag}, which belongs to the CNC"));
    }
}

#[test]
fn a_unit_may_be_copied_back_whole_if_the_cncs_members_stay() {
    let unit = "gpCh[0]^.bahn_mc_control.suppress_area_mon_manual_mode";
    let body = format!("u := {unit}; u.command_w := TRUE; {unit} := u;");
    let source = main_program("u : MC_CONTROL_BOOL_UNIT;", &body);

    run_steps(&source, "run 2 cycles\nexpect suppress_area_mon_manual_mode.command_w").ok();
}
