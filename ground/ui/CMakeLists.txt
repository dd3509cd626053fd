packwatch_library(ground_ui_parts
  SOURCES file_page.cpp line_list.cpp parts.cpp review/job_bar.cpp theme.cpp user_files.cpp
  PUBLIC common_text Qt6::Widgets)

packwatch_library(ground_ui MOC
  SOURCES banner.cpp channel_chart.cpp charge_history.cpp charge_tab.cpp checklist_view.cpp
          demo_car.cpp fault_tab.cpp figure_view.cpp inspect_tab.cpp inspection_form.cpp
          link_bar.cpp link_picker.cpp live_tab.cpp main_window.cpp speaker.cpp step_view.cpp
          systems_strip.cpp trend_plot.cpp trip_view.cpp welcome_tab.cpp
          review/import_page.cpp review/map_form.cpp review/plot_pane.cpp review/plots_page.cpp
          review/replay_page.cpp review/review_side.cpp review/review_tab.cpp review/save_menu.cpp
          review/timeline_pane.cpp review/trends_page.cpp
  PUBLIC ground_report ground_session ground_ui_parts
  PRIVATE common_forms QCustomPlotQt6::QCustomPlotQt6 Qt6::Multimedia Qt6::Network Qt6::PrintSupport)
target_compile_definitions(ground_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY)

packwatch_program(packwatch
  SOURCES main.cpp
  PRIVATE common_cli ground_ui)
