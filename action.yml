name: hdltiming
description: Finds cycle-level timing hazards in Verilog and SystemVerilog.
branding:
  icon: clock
  color: blue

inputs:
  paths:
    description: Files and folders to report on, one a line. By default, all.
  since:
    description: Check only what the changes since this commit or branch affect. Needs a checkout with its history.
  config:
    description: Use this config, and search for no other.
  top:
    description: Report on this module's hierarchy only.
  effort:
    description: How hard to search, `quick` or `deep`.
    default: quick
  fail-on:
    description: The least level that fails the step, `error`, `warning` or `never`. By default, the config's.
  annotate:
    description: Whether to show the findings as annotations.
    default: "true"
  upload-sarif:
    description: Whether to upload the findings to code scanning. A run with `since` is never uploaded.
    default: "false"
  category:
    description: Tells this upload from others for the same commit.
    default: hdltiming
  working-directory:
    description: Where to run.
    default: .

outputs:
  status:
    description: The exit status, 0 if clean, 1 for findings, or 2 if the check could not run.
    value: ${{ steps.check.outputs.status }}
  sarif-file:
    description: The path of the SARIF log. Empty if the check could not run.
    value: ${{ steps.check.outputs.sarif-file }}

runs:
  using: composite
  steps:
    # In the action's own folder, npm sees neither the scripts nor the .npmrc of the checked repository.
    - name: Build hdltiming
      shell: bash
      working-directory: ${{ github.action_path }}
      run: node scripts/set-up.js

    # Inputs travel in the environment, so that none is ever part of a script.
    - name: Check
      id: check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_TOP: ${{ inputs.top }}
        INPUT_EFFORT: ${{ inputs.effort }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_ANNOTATE: ${{ inputs.annotate }}
        INPUT_UPLOAD_SARIF: ${{ inputs.upload-sarif }}
      run: node "$GITHUB_ACTION_PATH/dist/action.js"

    # Findings fail the step above, and must still be uploaded.
    - name: Upload to code scanning
      if: ${{ !cancelled() && steps.check.outputs.upload == 'true' }}
      uses: github/codeql-action/upload-sarif@v4
      with:
        sarif_file: ${{ steps.check.outputs.sarif-file }}
        checkout_path: ${{ steps.check.outputs.root }}
        category: ${{ inputs.category }}
