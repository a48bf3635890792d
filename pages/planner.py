from edfa.ui.shell import show_page

show_page("planner")
