//! The forms in which a PLC can be given: TwinCAT's XML files, projects, folders and tasks.

use crate::common::Folder;
use crate::support::main_program;

/// The file of a TwinCAT object, such as a `.TcPOU`. `element` starts on line 3.
fn object_file(element: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<TcPlcObject>\n{element}\n</TcPlcObject>\n")
}

/// The element that holds an object's heading and variables.
fn declaration(text: &str) -> String {
    format!("<Declaration><![CDATA[{text}]]></Declaration>\n")
}

/// The element that holds an object's statements.
fn implementation(text: &str) -> String {
    format!("<Implementation><ST><![CDATA[{text}]]></ST></Implementation>\n")
}

/// The element of an object or of one of its members. The declaration starts on its second line, and
/// `children` follow that.
fn element(tag: &str, name: &str, declaration_text: &str, children: &str) -> String {
    format!("<{tag} Name=\"{name}\">\n{}{children}</{tag}>", declaration(declaration_text))
}

/// A `.TcPOU` file, whose declaration starts on line 4.
fn pou_file(name: &str, declaration_text: &str, children: &str) -> String {
    object_file(&element("POU", name, declaration_text, children))
}

/// A `.TcTTO` file: a task that calls one program.
fn task_file(cycle_time_us: u32, priority: u32, program: &str) -> String {
    object_file(&format!(
        "<Task Name=\"T\"><CycleTime>{cycle_time_us}</CycleTime><Priority>{priority}</Priority>\
         <PouCall><Name>{program}</Name></PouCall></Task>"
    ))
}

/// A `.plcproj` file that defines `A` and `FAST`, with `entries` on line 3.
fn project_file(entries: &str) -> String {
    format!(
        "<Project xmlns=\"http://schemas.microsoft.com/developer/msbuild/2003\">\n\
         <PropertyGroup><CompilerDefines>A, FAST</CompilerDefines></PropertyGroup>\n\
         <ItemGroup>{entries}</ItemGroup></Project>"
    )
}

/// A function block with an action, a property and a method. Each call adds `GVL.stStep.n` to its level.
fn tank_file() -> String {
    let action =
        format!("<Action Name=\"Raise\">{}</Action>", implementation("Level := Level + GVL.stStep.n;"));

    let getter =
        format!("<Get Name=\"Get\">{}{}</Get>", declaration("VAR\nEND_VAR"), implementation("Level := n;"));
    let setter = format!("<Set Name=\"Set\">{}{}</Set>", declaration(""), implementation("n := Level;"));
    let property = element("Property", "Level", "PROPERTY Level : INT", &(getter + &setter));

    let method = element("Method", "Read", "METHOD Read : INT", &implementation("Read := n;"));

    let children = [implementation("Raise();"), action, property, method].concat();
    pou_file("Tank", "FUNCTION_BLOCK Tank IMPLEMENTS I_Gauge VAR n : INT; END_VAR", &children)
}

#[test]
fn a_project_joins_every_kind_of_object() {
    // The entries have backslashes, another letter case, escaped brackets, and a file that holds no ST.
    let included = [
        "pous\\main.TcPOU",
        "POUs\\Tank %28new%29.TcPOU",
        "I_Gauge.TcIO",
        "ST_Step.TcDUT",
        "GVL.TcGVL",
        "Screen.TcVIS",
    ];
    let mut entries = included.map(|file| format!("<Compile Include=\"{file}\"/>")).concat();
    entries += "<Compile Include=\"Old.TcPOU\"><ExcludeFromBuild>True</ExcludeFromBuild></Compile>";

    let main_declaration = "PROGRAM MAIN VAR tank : Tank; gauge : I_Gauge; seen : INT; END_VAR";
    let main_body =
        implementation("tank(); gauge := tank; {IF defined (FAST)} seen := gauge.Read(); {END_IF}");
    let read_method = element("Method", "Read", "METHOD Read : INT", "");
    let interface = element("Itf", "I_Gauge", "INTERFACE I_Gauge", &read_method);
    let structure = element("DUT", "ST_Step", "TYPE ST_Step : STRUCT n : INT := 5; END_STRUCT END_TYPE", "");
    let globals =
        element("GVL", "GVL", "{attribute 'qualified_only'} VAR_GLOBAL stStep : ST_Step; END_VAR", "");

    let folder = Folder::new();
    folder.write("p/P.plcproj", project_file(&entries));
    folder.write("p/Old.TcPOU", "not XML");
    folder.write("p/POUs/MAIN.TcPOU", pou_file("MAIN", main_declaration, &main_body));
    folder.write("p/POUs/Tank (new).TcPOU", tank_file());
    folder.write("p/I_Gauge.TcIO", object_file(&interface));
    folder.write("p/ST_Step.TcDUT", object_file(&structure));
    folder.write("p/GVL.TcGVL", object_file(&globals));

    // Each of the three cycles raises the tank's level by 5.
    for path in ["p/P.plcproj", "p"] {
        folder.scenario(&format!("plc {path}\ntest t\nrun 3 cycles\nexpect MAIN.seen = 15")).ok();
    }
}

/// A `MAIN` with Windows line ends that calls its method `Go`. With a declaration of two lines, the
/// call is on line 7 and the method's body starts on line 10.
fn main_with_method(declaration_text: &str, method_body: &str) -> String {
    let method = element("Method", "Go", "METHOD Go", &implementation(method_body));
    let children = implementation("\nGo();") + &method;
    pou_file("MAIN", declaration_text, &children).replace('\n', "\r\n")
}

#[test]
fn problems_point_at_their_line_inside_xml() {
    let good = "PROGRAM MAIN\nVAR n : INT; END_VAR";
    let folder = Folder::new();

    for (content, message) in [
        (main_with_method("PROGRAM MAIN\nVAR n INT; END_VAR", ""), "M.TcPOU:5: expected ':'"),
        (main_with_method(good, "n := 1;\nn := TRUE;"), "M.TcPOU:11: BOOL cannot become INT"),
        (main_with_method(good, "\n\nn := ;"), "M.TcPOU:12: expected a value"),
        (main_with_method(good, "").replace("</POU>", ""), "M.TcPOU: this is not well-formed XML"),
    ] {
        folder.write("M.TcPOU", content);
        folder.hlisim(&["check", "--plc", "M.TcPOU"]).ends_as_invalid().says(message);
    }

    folder.write("M.TcPOU", main_with_method(good, "\nn := 1 / n;"));
    let ran = folder.scenario("plc M.TcPOU\ntest t\nrun 1 cycles");
    ran.ends_as_failed().says("MAIN.Go (M.TcPOU:11) < MAIN (M.TcPOU:7)");
}

#[test]
fn a_graphical_body_is_an_error_only_if_it_is_reached() {
    for (tag, language) in [("NWL", "ladder or FBD"), ("SFC", "SFC"), ("CFC", "CFC")] {
        let graphical_body = format!("<Implementation><{tag}/></Implementation>");
        let folder = Folder::new();
        folder.write("Drawn.TcPOU", pou_file("Drawn", "PROGRAM Drawn", &graphical_body));

        let message = format!("Drawn.TcPOU:5: the body of Drawn is written in {language}");
        for (main_body, status) in [("", 0), ("Drawn();", 2)] {
            folder.write("a.st", main_program("", main_body));
            folder.hlisim(&["check", "--plc", "."]).ends(status).says(&message);
        }
    }
}

#[test]
fn tasks_run_at_their_cycle_times_by_priority() {
    // No task calls MAIN. If it ran all the same, its null pointer would stop the PLC.
    let source = "PROGRAM Fast VAR n : INT; END_VAR n := n + 1; END_PROGRAM
         PROGRAM MAIN VAR p : POINTER TO INT; END_VAR p^ := 1; END_PROGRAM
         PROGRAM Slow VAR n, first : INT; period : UDINT; timer : TON; elapsed : UDINT; END_VAR
         n := n + 1;
         IF _TaskInfo[GETCURTASKINDEXEX()].FirstCycle THEN first := Fast.n; END_IF
         period := _TaskInfo[GETCURTASKINDEXEX()].CycleTime;
         timer(IN := TRUE, PT := T#1s);
         elapsed := TO_UDINT(timer.ET);
         END_PROGRAM";

    let folder = Folder::new();
    folder.write("p/Slow.TcTTO", task_file(10_000, 20, "Slow"));
    folder.write("p/Fast.TcTTO", task_file(500, 5, "Fast"));
    folder.write("p/a.st", source);

    // In 100 ms, Slow runs 10 times and Fast 200 times. `CycleTime` counts in 100 ns. Nine periods of 10 ms
    // lie between Slow's first and tenth call.
    let expectations = "expect Slow.n = 10 AND Fast.n = 200 AND Slow.first > 0\n\
                        expect Slow.period = 100000 AND Slow.elapsed = 90";
    for cnc_cycle in ["1ms", "4ms"] {
        folder.scenario(&format!("plc p\ncycle {cnc_cycle}\ntest t\nrun 100ms\n{expectations}")).ok();
    }
}

#[test]
fn a_plc_that_cannot_be_read_names_the_cause() {
    let folder = Folder::new();
    folder
        .write("lost/P.plcproj", project_file("<Compile Include=\"Gone.TcPOU\"/>"))
        .write("two/A.plcproj", project_file(""))
        .write("two/B.plcproj", project_file(""))
        .write("none/notes.txt", "text")
        .write("task/T.TcTTO", task_file(1000, 1, "Absent"))
        .write("idle/T.TcTTO", object_file("<Task><CycleTime>1000</CycleTime></Task>"))
        .write("idle/a.st", main_program("", ""))
        .write("twice/a.st", main_program("", ""))
        .write("twice/b.st", main_program("", ""))
        .write("empty.st", "");

    for (path, cause) in [
        ("lost", "P.plcproj:3: there is no file 'Gone.TcPOU'"),
        ("two", "holds several projects"),
        ("two/A.plcproj", "lists no file"),
        ("none", "holds no Structured Text"),
        ("none/notes.txt", "a PLC is a .plcproj"),
        ("task", "T.TcTTO:3: the task calls Absent"),
        ("idle", "no task of the PLC calls a PROGRAM"),
        ("twice", "b.st:1: MAIN is already declared at twice/a.st:1"),
        ("empty.st", "no PROGRAM MAIN"),
        ("absent.st", "absent.st"),
    ] {
        folder.hlisim(&["check", "--plc", path]).ends_as_invalid().says(cause);
    }
}

/// The bytes of `text` in UTF-8 and UTF-16, each with a byte order mark and Windows line ends, and in
/// Windows-1252.
fn in_each_encoding(text: &str) -> [Vec<u8>; 3] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf_16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows_1252 = text.chars().map(|character| character as u8).collect();
    [marked.into_bytes(), utf_16, windows_1252]
}

#[test]
fn sources_read_the_same_however_they_were_saved() {
    // In a STRING, 'ä' is the one byte 228, so n is 1000 * 1 + 228.
    let heading = "PROGRAM MAIN\nVAR s : STRING; n : INT; END_VAR";
    let code = "// Maß\ns := 'ä';\nn := 1000 * LEN(s) + s[0];";
    let plain_text = format!("{heading}\n{code}");
    let xml = pou_file("MAIN", heading, &implementation(code));

    for (name, text) in [("a.st", plain_text), ("a.TcPOU", xml)] {
        for bytes in in_each_encoding(&text) {
            let folder = Folder::new();
            folder.write(name, bytes);
            folder.scenario(&format!("plc {name}\ntest t\nrun 1 cycles\nexpect MAIN.n = 1228")).ok();
        }
    }
}
