"""The dashboard: `streamlit run app.py`."""

from edfa.ui.shell import main

if __name__ == "__main__":
    main()
