fn main() {
    relot::run_analyst();
}
