# Each rule: its folder and its class. They hear each record in this order, which also decides
# between equally severe conditions for the banner. A rule may use only those above it.
packwatch_rule(trend TrendRule)
packwatch_rule(endurance EnduranceRule)
packwatch_rule(trips TripRule)
packwatch_rule(heating HeatingRule)
packwatch_rule(reboots RebootRule)
packwatch_rule(remarks RemarkRule)
packwatch_rule(limits LimitRule)
packwatch_rule(silence SilenceRule)
packwatch_rule(link LinkRule)
packwatch_rule(charging ChargingRule)
packwatch_rule(health HealthRule PRIVATE Eigen3::Eigen)
packwatch_rule(seals SealRule)
packwatch_rule(recording RecordingRule)
packwatch_rule(clearing ClearingRule)
packwatch_rule(guided_tests GuidedTestRule)
packwatch_rule(inspection InspectionRule COLD PUBLIC common_inspection)
forbid_unregistered_rules()

file(GLOB frame CONFIGURE_DEPENDS *.cpp)
get_property(rules GLOBAL PROPERTY PACKWATCH_RULE_SOURCES)
packwatch_library(ground_rules WARM FUZZED
  SOURCES ${frame} ${rules}
  PUBLIC common_measures db ground_checklists ground_series)

packwatch_data(checklists
  clearing/clearing.toml guided_tests/charging_test.toml guided_tests/discharging_test.toml)
