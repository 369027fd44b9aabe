fn main() {
    relot::run_calendar_planner();
}
