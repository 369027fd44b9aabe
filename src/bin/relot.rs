fn main() -> std::process::ExitCode {
    relot::run_command_line()
}
