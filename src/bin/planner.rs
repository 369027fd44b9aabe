fn main() {
    relot::run_planner();
}
