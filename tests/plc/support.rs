//! Small PLCs as text, and the commands that compile and run them. Tests expect messages to name
//! lines, so each template says on which lines its parts stand.

use crate::common::{Folder, Ran};

/// `MAIN`, with its variables on line 2 and its body from line 3.
pub fn main_program(variables: &str, body: &str) -> String {
    format!("PROGRAM MAIN\nVAR {variables} END_VAR\n{body}\nEND_PROGRAM\n")
}

/// A PLC with one TcUnit suite `Suite`, whose variables are on line 3 and whose body starts on line 4.
pub fn suite_program(variables: &str, body: &str) -> String {
    format!(
        "PROGRAM MAIN VAR s : Suite; END_VAR TcUnit.RUN(); END_PROGRAM\n\
         FUNCTION_BLOCK Suite EXTENDS TcUnit.FB_TestSuite\n\
         VAR {variables} END_VAR\n\
         {body}\n\
         END_FUNCTION_BLOCK\n"
    )
}

/// Compiles `source` as the file `a.st`.
pub fn compile(source: &str) -> Ran {
    let folder = Folder::new();
    folder.write("a.st", source);
    folder.hlisim(&["check", "--plc", "a.st"])
}

/// Runs a scenario's steps, with `source` as the PLC `a.st`.
pub fn run_steps(source: &str, steps: &str) -> Ran {
    let folder = Folder::new();
    folder.write("a.st", source);
    folder.scenario(&format!("plc a.st\ntest t\n{steps}\n"))
}
